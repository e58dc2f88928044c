#include <fmt/core.h>

#include <numbers>

#include "bigfloat/dense/serialize.hpp"
#include "formats/io/output_file.hpp"
#include "formats/io/text.hpp"
#include "formats/sampled/pmp_info.hpp"
#include "formats/sampled/sampled_folder.hpp"
#include "formats/sampled/spectrum_files.hpp"
#include "formats/sdpb/solution_folder.hpp"
#include "parallel/mpi/messages.hpp"
#include "parallel/task_pool.hpp"
#include "sdp/magnitudes.hpp"

namespace infimum {
namespace {

namespace fs = std::filesystem;

/// Calls read(InputFile) for a pmp_info.json, which may be in a folder or an archive.
template <class Reader>
Index open_pmp_info(const SpectrumFiles& files, Reader read) {
  std::error_code ignored;
  const fs::path& path = files.pmp_info;
  if (path.empty()) {
    if (fs::exists(files.solution / formats::kPmpInfoFile, ignored))
      return read(formats::InputFile(files.solution / formats::kPmpInfoFile));
    throw InputError(files.solution.string(), 0,
                     "there is no pmp_info.json here; if this is the solution of a converted "
                     "program, name that with pmpInfo");
  }
  if (fs::is_regular_file(path.parent_path(), ignored))
    return read(formats::SampledFolder(path.parent_path()).open_text(path.filename()));
  if (formats::SampledFolder::is_one(path))
    return read(formats::SampledFolder(path).open_text(formats::kPmpInfoFile));
  return read(formats::InputFile(path));
}

void require_apart_from_inputs(const SpectrumFiles& files) {
  std::error_code ignored;
  const auto is_output = [&](const fs::path& input) {
    return fs::equivalent(input, files.output, ignored);
  };
  const std::array inputs{files.pmp_info,
                          files.pmp_info.parent_path(),
                          files.pmp_info / formats::kPmpInfoFile,
                          files.solution / formats::kPmpInfoFile,
                          files.c_minus_by,
                          formats::slacks_path(files.solution)};
  const fs::path name = files.output.filename();
  if (std::ranges::any_of(inputs, is_output) ||
      (name.string().starts_with("x_") && is_output(files.solution / name))) {
    throw InputError(files.output.string(), 0, "this is an input; choose another output");
  }
}

void warn_unless_optimal(const SpectrumFiles& files) {
  if (files.solution.empty() || !files.on_warning) return;
  const std::string reason = formats::read_terminate_reason(files.solution);
  if (reason.empty()) {
    files.on_warning(files.solution.string() +
                     ": there is no verdict in out.txt; if the last solve failed or has not "
                     "ended, this is the spectrum of an earlier one");
  } else if (reason.find("optimal") == std::string::npos) {
    files.on_warning(fmt::format("the solve ended with {}, and only an optimum has a spectrum",
                                 formats::quote(reason)));
  }
}

struct BlockInput {
  BlockSampling sampling;
  Decimals slacks;
};

/// As many bits as the longest number was written with.
int precision_of(const BlockInput& block) {
  constexpr int kLeastBits = 256;
  std::size_t digits = 0;
  for (const Decimals* numbers : {&block.slacks, &block.sampling.reduced_scalings}) {
    for (const std::string& number : *numbers) digits = std::max(digits, number.size());
  }
  const double bits = static_cast<double>(digits) * std::numbers::ln10 / std::numbers::ln2;
  return std::clamp(static_cast<int>(bits) / 64 * 64, kLeastBits, BigMatrix::kMostPrecision);
}

std::string serialised(const BlockSpectrum& spectrum) {
  std::string parcel;
  const auto add = [&parcel](const std::string& text) {
    bigfloat::pack(parcel, std::ssize(text));
    parcel += text;
  };
  for (const std::string& text : {spectrum.file, spectrum.error, spectrum.trouble}) add(text);
  bigfloat::pack(parcel, std::ssize(spectrum.zeros));
  for (const SpectrumZero& zero : spectrum.zeros) {
    add(zero.position);
    bigfloat::pack(parcel, std::ssize(zero.lambda));
    std::ranges::for_each(zero.lambda, add);
  }
  return parcel;
}

BlockSpectrum take_spectrum(std::string_view& parcel) {
  const auto take = [&parcel](std::string& text) {
    const std::int64_t size = bigfloat::unpack_integer(parcel);
    text = parcel.substr(0, size);
    parcel.remove_prefix(size);
  };
  BlockSpectrum spectrum;
  for (std::string* text : {&spectrum.file, &spectrum.error, &spectrum.trouble}) take(*text);
  spectrum.zeros.resize(bigfloat::unpack_integer(parcel));
  for (SpectrumZero& zero : spectrum.zeros) {
    take(zero.position);
    zero.lambda.resize(bigfloat::unpack_integer(parcel));
    std::ranges::for_each(zero.lambda, take);
  }
  return spectrum;
}

/// The ranks take the blocks in turn.
class SpectrumJob {
 public:
  SpectrumJob(const SpectrumFiles& files, const SpectrumOptions& options, const Cluster& cluster)
      : files_(files), options_(options), cluster_(cluster) {}

  [[nodiscard]] Index count() const { return count_; }

  void read() {
    if (files_.solution.empty() && (options_.lambda || files_.c_minus_by.empty()))
      throw InputError("the spectrum needs a solution folder, or else c - By and no lambda");
    const auto is_own = [this](Index number) {
      return number % cluster_.size() == cluster_.rank();
    };
    count_ = open_pmp_info(files_, [&](formats::InputFile input) {
      return formats::read_pmp_info(std::move(input), [&](Index number, BlockSampling sampling) {
        if (is_own(number)) blocks_[number].sampling = std::move(sampling);
      });
    });
    const fs::path path =
        files_.c_minus_by.empty() ? formats::slacks_path(files_.solution) : files_.c_minus_by;
    const auto refuse = [&path](const std::string& cause) {
      throw InputError(path.string(), 0, "this is the solution of another program: " + cause);
    };
    const Index found = formats::read_slacks(formats::InputFile(path), [&](Index number,
                                                                           Decimals slacks) {
      if (!blocks_.contains(number)) return;
      BlockInput& block = blocks_[number];
      const SdpShape shape{block.sampling.order, static_cast<Index>(block.sampling.points.size())};
      if (std::ssize(slacks) != shape.rows())
        refuse(fmt::format("block {} has {} rows, not {}", number, slacks.size(), shape.rows()));
      block.slacks = std::move(slacks);
    });
    if (found != count_) refuse(fmt::format("it has {} blocks, not {}", found, count_));
  }

  /// This rank's spectra, serialised in order.
  [[nodiscard]] std::string analyse(const StopToken* stop) const {
    std::vector<std::string> parcels(blocks_.size());
    TaskPool(options_.threads).run(static_cast<Index>(blocks_.size()), kAmpleFlops, [&](Index k) {
      const Index number = k * cluster_.size() + cluster_.rank();
      const BlockInput& block = blocks_.at(number);
      const int precision = options_.precision > 0 ? bigfloat::limbs_for(options_.precision) * 64
                                                   : precision_of(block);
      const BigMatrix slacks = sdp::parse_column(block.slacks, precision);
      BigMatrix x;
      if (options_.lambda) {
        x = formats::read_solution_matrix(files_.solution / formats::solution_file('x', number),
                                          slacks.rows(), 1, precision);
      }
      parcels[k] = serialised(find_zeros(block.sampling, slacks, x, options_, stop));
      mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    });
    std::string joined;
    for (const std::string& parcel : parcels) joined += parcel;
    return joined;
  }

 private:
  const SpectrumFiles& files_;
  const SpectrumOptions& options_;
  const Cluster& cluster_;
  Index count_ = 0;
  std::map<Index, BlockInput> blocks_;
};

}  // namespace

std::vector<BlockSpectrum> extract_spectrum(const SpectrumFiles& files,
                                            const SpectrumOptions& options, const StopToken* stop) {
  options.validate();
  const Cluster& cluster = options.cluster != nullptr ? *options.cluster : single_process();
  const bool writes = cluster.rank() == 0 && !files.output.empty();
  SpectrumJob job(files, options, cluster);
  std::string own;
  fail_together(cluster, [&] {
    if (writes) require_apart_from_inputs(files);
    if (writes) formats::require_writable(files.output);
    job.read();
    own = job.analyse(stop);
  });
  require_same_on_ranks(cluster, job.count(), "the program");
  warn_unless_optimal(files);
  const std::vector<std::string> messages = gather_messages(cluster, own);
  std::vector<std::string_view> rests(messages.begin(), messages.end());
  std::vector<BlockSpectrum> blocks;
  for (Index number = 0; number < job.count(); ++number) {
    const BlockSpectrum& block = blocks.emplace_back(take_spectrum(rests[number % cluster.size()]));
    if (!block.trouble.empty() && files.on_warning)
      files.on_warning(fmt::format("block {} has no spectrum: {}", number, block.trouble));
  }
  fail_together(cluster, [&] {
    if (writes) formats::write_spectrum(files.output, blocks);
  });
  return blocks;
}

}  // namespace infimum
