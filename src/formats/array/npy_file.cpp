#include <fmt/core.h>
#include <sys/stat.h>

#include "formats/array/array_store.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/array/npy_header.hpp"

namespace infimum::formats {
namespace {

constexpr std::size_t kCopiedBytes = std::size_t{64} << 10U;

void require_size(const InputFile& input, const NpyHeader& header, std::size_t found) {
  if (found == header.data_bytes) return;
  const std::string need = fmt::format("{} by {} numbers take {} bytes", header.array.rows,
                                       header.array.cols, header.data_bytes);
  throw InputError(
      input.name(), 0,
      found < header.data_bytes
          ? fmt::format("the file is truncated: {}, and {} follow the header", need, found)
          : fmt::format("{}, but more follow the header; save one array in a file", need));
}

/// Maps the file if the system allows it; else the array is left without data.
DenseArray map_numbers(const InputFile& input, const NpyHeader& header) {
  DenseArray array = header.array;
  const int descriptor = input.plain_descriptor();
  struct stat status {};
  if (descriptor < 0 || ::fstat(descriptor, &status) != 0) return array;
  const auto size = static_cast<std::size_t>(status.st_size);
  require_size(input, header, size - std::min(size, header.data_offset));
  array.owner = map_file(descriptor, size);
  array.is_mapped = array.owner != nullptr;
  if (array.is_mapped)
    array.data = static_cast<const char*>(array.owner.get()) + header.data_offset;
  return array;
}

DenseArray copy_numbers(InputFile& input, const NpyHeader& header, const FileMonitor& monitor,
                        std::int64_t memory_limit) {
  ArrayStore store(memory_limit);
  std::size_t found = 0;
  std::string_view piece = input.read().substr(header.data_offset);
  do {
    monitor.poll();
    store.append(std::as_bytes(std::span(piece)));
    found += piece.size();
    piece = input.read();
  } while (!piece.empty() && found <= header.data_bytes);
  require_size(input, header, found);
  return store.finish(header.array);
}

DenseArray widen_halves(const DenseArray& halves, const FileMonitor& monitor,
                        std::int64_t memory_limit) {
  ArrayStore store(memory_limit);
  const std::size_t count = static_cast<std::size_t>(halves.rows) * halves.cols;
  std::vector<double> bits;
  std::vector<float> values;
  for (std::size_t done = 0; done < count; done += bits.size()) {
    monitor.poll();
    bits.resize(std::min(count - done, kCopiedBytes / sizeof(double)));
    halves.read(done, bits);
    values.clear();
    for (const double word : bits) values.push_back(half_value(static_cast<unsigned>(word)));
    store.append(std::as_bytes(std::span(values)));
  }
  return store.finish({.rows = halves.rows,
                       .cols = halves.cols,
                       .layout = halves.layout,
                       .element = Element::float32});
}

}  // namespace

DenseArray read_npy(InputFile& input, const FileMonitor& monitor, std::int64_t memory_limit) {
  const NpyHeader header = parse_npy_header(input.peek(), input.name());
  DenseArray array = map_numbers(input, header);
  if (!array.is_mapped) array = copy_numbers(input, header, monitor, memory_limit);
  return header.is_half ? widen_halves(array, monitor, memory_limit) : array;
}

void write_npy(OutputFile& out, const DenseArray& array, bool as_vector) {
  out << format_npy_header(array, as_vector);
  const std::string_view bytes(static_cast<const char*>(array.data),
                               size_of(array.element) * array.rows * array.cols);
  for (std::size_t done = 0; done < bytes.size(); done += kCopiedBytes) {
    out << bytes.substr(done, kCopiedBytes);
  }
}

}  // namespace infimum::formats
