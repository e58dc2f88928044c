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

/// Every second element of `pairs`, from the one at `first`.
DenseArray part_of(const DenseArray& pairs, std::size_t first, const ArraySource& source) {
  ArrayStore store(source.options.memory_limit);
  const std::size_t size = size_of(pairs.element);
  const std::size_t count = static_cast<std::size_t>(pairs.rows) * pairs.cols;
  for (std::size_t k = 0; k < count; ++k) {
    if (k % kCopiedBytes == 0) source.monitor.poll();
    store.append({static_cast<const std::byte*>(pairs.data) + (2 * k + first) * size, size});
  }
  DenseArray shape = pairs;
  shape.is_mapped = false;
  return store.finish(shape);
}

}  // namespace

Table decode_npy(const NpyHeader& header, const DenseArray& numbers, const ArraySource& source) {
  if (header.is_complex) return {part_of(numbers, 0, source), part_of(numbers, 1, source)};
  if (header.is_half) return {widen_halves(numbers, source.monitor, source.options.memory_limit)};
  return {numbers};
}

Table read_npy(InputFile& input, const ArraySource& source) {
  const NpyHeader header = parse_npy_header(input.peek(), input.name());
  DenseArray array = map_numbers(input, header);
  if (!array.is_mapped) {
    array = copy_numbers(input, header, source.monitor, source.options.memory_limit);
  }
  return decode_npy(header, array, source);
}

}  // namespace infimum::formats
