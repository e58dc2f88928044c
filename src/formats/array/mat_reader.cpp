// MATLAB files. matio decodes them, and this decides what it is asked for and checks what it gives.
#include <fmt/format.h>
#include <sys/stat.h>

#include <mutex>

#include "base/memory.hpp"
#include "base/module.hpp"
#include "formats/array/array_store.hpp"
#include "formats/array/mat_file.hpp"
#include "formats/array/mat_records.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/array/sparse_entries.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

constexpr std::string_view kMatioModule = INFIMUM_MATIO_MODULE;

/// matio reads only files that have a path, so a pipe or a compressed file is copied.
class SeekableFile {
 public:
  SeekableFile(InputFile& input, const ArraySource& source) {
    struct stat status {};
    if (!is_standard_stream(source.file) && ::fstat(input.plain_descriptor(), &status) == 0) {
      path_ = source.file.string();
      size_ = status.st_size;
      bytes_ = map_file(input.plain_descriptor(), size_);
      if (bytes_) return;
    }
    if (mat_version(input.peek()) == MatVersion::hdf5) {
      source.fail("a MATLAB file of version 7.3 cannot be piped or compressed; unpack it first");
    }
    const std::string bytes = input.read_all(available_memory() / 2);
    copy_.emplace().write(0, std::as_bytes(std::span(bytes)));
    path_ = copy_->path();
    size_ = bytes.size();
    bytes_ = copy_->map(size_);
  }

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string_view bytes() const {
    return {static_cast<const char*>(bytes_.get()), size_};
  }

 private:
  std::optional<ScratchFile> copy_;
  std::string path_;
  std::shared_ptr<const void> bytes_;
  std::size_t size_ = 0;
};

bool has_wanted_shape(const MatVariable& variable, const ArraySource& source) {
  const auto long_sides =
      std::ranges::count_if(variable.extents, [](auto size) { return size > 1; });
  return source.options.prefers_vector ? long_sides == 1 : long_sides > 1;
}

/// Unless one is asked for by name, only variables of numbers count.
std::size_t pick_variable(const std::vector<MatVariable>& variables, const ArraySource& source) {
  const auto is_numeric = [](const MatVariable& own) { return own.other_content.empty(); };
  const bool takes_all = !source.member.empty() || std::ranges::none_of(variables, is_numeric);
  std::vector<std::string> names;
  std::vector<std::size_t> places;
  for (std::size_t k = 0; k < variables.size(); ++k) {
    if (!takes_all && !is_numeric(variables[k])) continue;
    names.push_back(variables[k].name);
    places.push_back(k);
  }
  const auto is_wanted = [&](std::size_t k) { return has_wanted_shape(variables[k], source); };
  if (!takes_all && places.size() > 1 && std::ranges::count_if(places, is_wanted) == 1) {
    const std::size_t only = *std::ranges::find_if(places, is_wanted);
    source.monitor.warn(
        0, fmt::format("{} is read, as the only {} among {}", quote(variables[only].name),
                       source.options.prefers_vector ? "vector" : "matrix", list_of(names)));
    return only;
  }
  return places[source.pick(names, "variable")];
}

/// `capacity` is how many numbers the file can hold for the variable.
void require_matrix(const MatVariable& variable, std::size_t capacity, const ArraySource& source) {
  const std::string name = quote(variable.name);
  if (!variable.other_content.empty()) {
    source.fail(fmt::format("{} is {}; save a matrix of numbers", name, variable.other_content));
  }
  const std::vector<std::size_t>& extents = variable.extents;
  const std::string size = fmt::format("{} is {}", name, fmt::join(extents, " by "));
  if (extents.size() != 2) source.fail(size + "; reshape it to two dimensions");
  if (extents[0] == 0 || extents[1] == 0) source.fail(size + ", which is empty");
  const std::size_t cells = variable.is_sparse ? 0 : extents[0] * extents[1];
  if (std::max({extents[0], extents[1], cells}) > kMaxCount) {
    source.fail(fmt::format("{}, and the limit is {} numbers", size, kMaxCount));
  }
  if (cells > capacity) source.fail(size + ", which is more than the file holds");
  if (!doubles_fit_in_memory(static_cast<double>(cells))) {
    source.fail(size + ", which does not fit in memory; save it as .npy, which is read in place");
  }
}

/// A copy, so that matio and its file are done with when the reader returns.
DenseArray dense_copy(const DenseArray& numbers, Index rows, Index cols,
                      const ArraySource& source) {
  if (numbers.rows != rows * cols) source.fail("the numbers do not match the size of the matrix");
  ArrayStore store(source.options.memory_limit);
  const std::span bytes(static_cast<const std::byte*>(numbers.data),
                        size_of(numbers.element) * numbers.rows);
  for (std::size_t done = 0; done < bytes.size(); done += kMebibyte) {
    source.monitor.poll();
    store.append(bytes.subspan(done, std::min(kMebibyte, bytes.size() - done)));
  }
  return store.finish(
      {.rows = rows, .cols = cols, .layout = Layout::by_columns, .element = numbers.element});
}

Table table_of(const MatVariable& variable, const MatNumbers& numbers, const ArraySource& source) {
  const auto rows = static_cast<Index>(variable.extents[0]);
  const auto cols = static_cast<Index>(variable.extents[1]);
  if (variable.is_sparse) {
    return assemble({rows, cols, SparseArrays::Compressed::columns, numbers.row, numbers.start,
                     numbers.real, numbers.imaginary},
                    source);
  }
  Table table{dense_copy(numbers.real, rows, cols, source)};
  if (numbers.imaginary) table.imaginary = dense_copy(*numbers.imaginary, rows, cols, source);
  return table;
}

}  // namespace

bool is_matlab_file(std::string_view start, const ArraySource& source) {
  const MatVersion version = mat_version(start);
  // Version 4 has no signature, so it takes the name too.
  return version == MatVersion::level4 ? format_extension(source.file) == ".mat"
                                       : version != MatVersion::none;
}

Table read_matlab(InputFile& input, const ArraySource& source) {
  if (kMatioModule.empty()) {
    source.fail(
        "this is a MATLAB file, and infimum was built without matio; install it, and build again "
        "with INFIMUM_MATIO on");
  }
  const SeekableFile seekable(input, source);
  const MatRecords records(seekable.bytes(), source);
  const auto open = reinterpret_cast<decltype(&infimum_open_mat)>(
      find_in_module(kMatioModule, "infimum_open_mat", "matio"));

  // matio's log and HDF5 are global.
  static std::mutex turn;
  const std::lock_guard lock(turn);
  std::unique_ptr<MatFile> file;
  open(seekable.path().c_str(), file);
  if (!file || !records.has_count(file->records())) {
    source.fail("the MATLAB file is corrupt or truncated");
  }
  const std::size_t chosen = pick_variable(file->variables(), source);
  const MatVariable& variable = file->variables()[chosen];
  // matio takes the entries of such a matrix for sorted, which they need not be.
  if (variable.is_sparse && mat_version(seekable.bytes()) == MatVersion::level4) {
    source.fail("a sparse matrix of version 4 is not read; save it with -v7");
  }
  require_matrix(variable, records.checked_capacity(variable.record), source);
  const std::optional<MatNumbers> numbers = file->read(chosen);
  if (!numbers) source.fail(quote(variable.name) + " is corrupt or truncated");
  return table_of(variable, *numbers, source);
}

}  // namespace infimum::formats
