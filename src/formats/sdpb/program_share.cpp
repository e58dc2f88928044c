#include "formats/sdpb/program_share.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/range.hpp"
#include "formats/io/text.hpp"
#include "formats/sdpb/file_list.hpp"
#include "formats/sdpb/pmp_assembler.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::formats::pmp {
namespace {

namespace fs = std::filesystem;

/// The files lie end to end, and each rank has an equal stretch of their bytes.
std::vector<Range> readers_of(const std::vector<fs::path>& files, const Cluster& cluster) {
  std::vector<double> sizes(files.size(), 1);
  for (std::size_t f = cluster.rank(); f < files.size() && files.size() > 1; f += cluster.size()) {
    std::error_code error;
    if (const auto bytes = fs::file_size(files[f], error); !error)
      sizes[f] += static_cast<double>(bytes);
  }
  cluster.max(sizes);
  const double ranks_per_byte = cluster.size() / std::reduce(sizes.begin(), sizes.end());
  std::vector<Range> readers;
  double start = 0;
  for (const double size : sizes) {
    const auto first = static_cast<int>(std::lround(start * ranks_per_byte));
    const auto end = static_cast<int>(std::lround((start + size) * ranks_per_byte));
    const auto middle = static_cast<int>((start + size / 2) * ranks_per_byte);
    readers.push_back(end > first ? Range{first, end - first} : Range{middle, 1});
    start += size;
  }
  return readers;
}

/// The list of the lowest rank that has one.
Decimals first_list(const Decimals& own, const Cluster& cluster) {
  double holder = own.empty() ? -cluster.size() : -cluster.rank();
  cluster.max({&holder, 1});
  const std::string text = -holder == cluster.rank() ? fmt::to_string(fmt::join(own, " ")) : "";
  Decimals list;
  for (const std::string& message : gather_messages(cluster, text)) {
    for (std::string_view rest = message; !rest.empty();) list.emplace_back(take_word(rest));
  }
  return list;
}

}  // namespace

ProgramShare read_share(const fs::path& path, const SdpOptions& options,
                        const std::function<void(Index, PolynomialMatrix)>& take,
                        const StopToken* stop) {
  const Cluster& cluster = options.ranks();
  std::vector<fs::path> files;
  fail_together(cluster, [&] { files = expand_lists(path); });
  require_same_on_ranks(cluster, static_cast<double>(files.size()), "the program");
  const std::vector<Range> readers = readers_of(files, cluster);

  std::size_t file = 0;
  const auto turn = [&] { return cluster.rank() - readers[file].first; };
  const auto is_reader = [&] { return readers[file].contains(cluster.rank()); };
  std::vector<std::pair<std::size_t, Index>> taken;
  const MatrixSink sink{[&](Index number) { return number % readers[file].size == turn(); },
                        [&](Index number, PolynomialMatrix matrix) {
                          taken.emplace_back(file, number);
                          take(number, std::move(matrix));
                        }};
  PmpAssembler assembler(options.working_precision(), sink, stop, options.threads);
  std::vector<double> own_counts(files.size());
  fail_together(cluster, [&] {
    for (; file < files.size(); ++file) {
      if (!is_reader()) continue;
      read_program_file(files[file], assembler);
      own_counts[file] = assembler.restart_numbers();
    }
  });

  std::vector<double> counts = own_counts;
  cluster.max(counts);
  std::vector<double> firsts(files.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), firsts.begin() + 1);
  ProgramShare share{.count = static_cast<Index>(firsts.back())};
  for (const auto& [own_file, number] : taken)
    share.numbers.push_back(static_cast<Index>(firsts[own_file]) + number);
  const Decimals objective = first_list(assembler.head().objective, cluster);
  const Decimals normalization = first_list(assembler.head().normalization, cluster);
  fail_together(cluster, [&] {
    for (file = 0; file < files.size(); ++file) {
      const bool is_other_file = files.size() == 1 && objective != assembler.head().objective;
      if (is_reader() && (own_counts[file] != counts[file] || is_other_file))
        throw InputError("the program differs between the ranks");
    }
    assembler.begin_file(path.string(), [] { return 0; });
    assembler.set_objective(objective);
    assembler.set_normalization(normalization);
    share.head = assembler.finish(path, share.count);
  });
  return share;
}

PolynomialProgram read_outline(const fs::path& path,
                               const std::function<void(const PolynomialMatrix&, Index)>& visit,
                               const StopToken* stop) {
  const MatrixSink sink{[](Index) { return false; }};
  PmpAssembler assembler(BigMatrix::kLeastPrecision, sink, stop);
  assembler.on_unwanted = visit;
  for (const fs::path& file : expand_lists(path)) read_program_file(file, assembler);
  return assembler.finish(path, assembler.restart_numbers());
}

}  // namespace infimum::formats::pmp
