#include "formats/array/mat_elements.hpp"

#include <zlib.h>

#include <array>
#include <new>

namespace infimum::formats {
namespace {

[[noreturn]] void fail_as_corrupt(const ArraySource& source) {
  source.fail("the MATLAB file is corrupt");
}

/// The bytes of a record, inflated as they are taken.
class RecordBytes {
 public:
  RecordBytes(const MatRecord& record, const ArraySource& source)
      : record_(record), source_(source) {
    if (inflateInit(&stream_) != Z_OK) throw std::bad_alloc();
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(record.bytes.data()));
    stream_.avail_in = static_cast<uInt>(record.bytes.size());
  }
  RecordBytes(const RecordBytes&) = delete;
  RecordBytes& operator=(const RecordBytes&) = delete;
  ~RecordBytes() { inflateEnd(&stream_); }

  [[nodiscard]] std::size_t taken() const { return taken_; }
  std::size_t take_word() { return unsigned_of(take(4), record_.is_little_endian); }
  void skip(std::size_t count) {
    while (count > 0) count -= take(std::min(count, piece_.size())).size();
  }
  /// The checksum comes last, after no more than padding.
  void finish() {
    if (record_.is_compressed && inflate_piece(kMatTagBytes) != Z_STREAM_END)
      fail_as_corrupt(source_);
  }

 private:
  int inflate_piece(std::size_t count) {
    source_.monitor.poll();
    stream_.next_out = reinterpret_cast<Bytef*>(piece_.data());
    stream_.avail_out = static_cast<uInt>(count);
    return inflate(&stream_, Z_NO_FLUSH);
  }

  std::string_view take(std::size_t count) {
    taken_ += count;
    if (!record_.is_compressed) {
      if (taken_ > record_.bytes.size()) fail_as_corrupt(source_);
      return record_.bytes.substr(taken_ - count, count);
    }
    inflate_piece(count);
    if (stream_.avail_out != 0) fail_as_corrupt(source_);
    return {piece_.data(), count};
  }

  const MatRecord& record_;
  const ArraySource& source_;
  z_stream stream_{};
  std::string piece_ = std::string(std::size_t{16} << 10U, '\0');
  std::size_t taken_ = 0;
};

/// A matrix element holds its flags, extents and name, and then what its class calls for.
class ElementChecker {
 public:
  ElementChecker(const MatRecord& record, MatUse use, const ArraySource& source)
      : record_(record), bytes_(record, source), use_(use), source_(source) {}

  void check() {
    std::size_t size = record_.bytes.size();
    if (record_.is_compressed) {
      require(bytes_.take_word() == kMatMatrixTag);
      size = bytes_.take_word();
    }
    if (check_matrix(bytes_.taken() + size, 0)) bytes_.finish();
  }

 private:
  enum Class : std::size_t {
    kCell = 1,
    kStruct,
    kObject,
    kText,
    kSparse,
    kLastNumeric = 15,
    kFunction,
    kOpaque
  };

  struct Tag {
    std::size_t type;
    std::size_t size;
    std::size_t end;  ///< With the padding.
  };

  void require(bool holds) const {
    if (!holds) fail_as_corrupt(source_);
  }

  /// A small element keeps its size in the upper half of its type, and its data in the tag.
  Tag take_tag(std::size_t end) {
    const std::size_t first = bytes_.take_word();
    const bool is_small = first >> 16U != 0;
    const std::size_t size = is_small ? first >> 16U : bytes_.take_word();
    require((!is_small || size <= 4) && bytes_.taken() + size <= end);
    return {first & 0xFFFFU, size,
            std::min(end, bytes_.taken() + (is_small ? 4 : (size + 7) / 8 * 8))};
  }

  void leave(const Tag& tag) { bytes_.skip(tag.end - bytes_.taken()); }

  std::size_t skip_element(std::size_t end) {
    const Tag tag = take_tag(end);
    leave(tag);
    return tag.size;
  }

  /// The first word of an element of `size` bytes.
  std::size_t take_scalar(std::size_t end, std::size_t size) {
    const Tag tag = take_tag(end);
    require(tag.size == size);
    const std::size_t word = bytes_.take_word();
    leave(tag);
    return word;
  }

  double take_cell_count(std::size_t end) {
    const Tag tag = take_tag(end);
    require(tag.size >= 8 && tag.size % 4 == 0 && tag.size <= 4 * kMaxMatDepth);
    double cells = 1;
    for (std::size_t k = 0; k < tag.size / 4; ++k) cells *= static_cast<double>(bytes_.take_word());
    leave(tag);
    return cells;
  }

  /// False if it stopped at the head.
  bool check_matrix(std::size_t end, std::size_t depth) {
    static constexpr std::array<double, 14> kTypeBytes{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    if (bytes_.taken() == end) return true;
    require(depth < kMaxMatDepth);
    const std::size_t kind = take_scalar(end, 8) & 0xFFU;
    require(kind >= kCell && kind <= kOpaque);
    const double cells = kind == kOpaque ? 0 : take_cell_count(end);
    skip_element(end);
    if (depth == 0 && use_ == MatUse::listing && kind >= kText && kind <= kLastNumeric)
      return false;

    double children = kind == kCell || kind == kFunction ? cells : 0;
    if (kind == kObject) skip_element(end);
    if (kind == kStruct || kind == kObject) {
      const std::size_t name_bytes = take_scalar(end, 4);
      const std::size_t fields = skip_element(end) / std::max<std::size_t>(name_bytes, 1);
      children = cells * static_cast<double>(fields);
    }
    const bool is_dense = kind > kSparse && kind <= kLastNumeric;
    // matio makes room for all the text or numbers that the extents promise.
    require((kind != kText && !is_dense) || cells <= static_cast<double>(end - bytes_.taken()));
    while (bytes_.taken() < end) {
      const Tag tag = take_tag(end);
      if (is_dense)
        require(tag.type < kTypeBytes.size() &&
                cells * kTypeBytes.at(tag.type) == static_cast<double>(tag.size));
      if (tag.type == kMatMatrixTag) {
        check_matrix(bytes_.taken() + tag.size, depth + 1);
        --children;
      }
      leave(tag);
    }
    require(children <= 0);
    return true;
  }

  const MatRecord& record_;
  RecordBytes bytes_;
  MatUse use_;
  const ArraySource& source_;
};

}  // namespace

void check_record(const MatRecord& record, MatUse use, const ArraySource& source) {
  ElementChecker(record, use, source).check();
}

std::size_t unsigned_of(std::string_view bytes, bool is_little_endian) {
  std::size_t value = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    const char byte = bytes[is_little_endian ? bytes.size() - 1 - k : k];
    value = value << 8U | static_cast<unsigned char>(byte);
  }
  return value;
}

}  // namespace infimum::formats
