#include "formats/sdpb/checkpoint_file.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <fstream>

#include "bigfloat/dense/serialize.hpp"
#include "formats/sdpb/root_file.hpp"
#include "sdp/numbers.hpp"

namespace infimum::formats {
namespace {

using bigfloat::pack;
using bigfloat::unpack_integer;

constexpr std::string_view kCheckpointMagic = "infimum sdp checkpoint\r\n";
constexpr std::int64_t kCheckpointVersion = 1;
constexpr std::size_t kWordBytes = 8;
/// Far beyond any iterate, and low enough for products to stay within MPFR's range.
constexpr std::int64_t kMostStoredExponent = std::int64_t{1} << 24;

std::int64_t checksum_of(std::string_view bytes) {
  return static_cast<std::int64_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::string sealed(std::string frame) {
  pack(frame, checksum_of(frame));
  return frame;
}

std::string frame_of(std::initializer_list<std::int64_t> integers, std::string start = {}) {
  for (const std::int64_t integer : integers) pack(start, integer);
  return sealed(std::move(start));
}

std::size_t matrix_bytes(Index rows, Index cols, int precision) {
  return kWordBytes * BigMatrix::words_per_entry(precision) * rows * cols;
}

std::size_t block_bytes(const SdpShape& shape, int precision) {
  const BlockPoint block;
  std::size_t bytes = 0;
  sdp::for_each_part(block, shape, [&](const BigMatrix&, Index rows, Index cols) {
    bytes += matrix_bytes(rows, cols, precision);
  });
  return bytes;
}

class CheckpointReader {
 public:
  CheckpointReader(const std::filesystem::path& path, const SampledProgram& program)
      : name_(path.string()), file_(path, std::ios::binary), program_(program) {
    if (!file_) throw InputError(name_, 0, "cannot be read");
  }

  SdpPoint read() {
    read_header();
    SdpPoint point;
    read_frame(matrix_bytes(program_.variables(), 1, precision_));
    point.y = take_matrix(program_.variables(), 1);
    for (Index number = 0; number < std::ssize(program_.shapes); ++number) {
      const std::size_t bytes = block_bytes(program_.shapes[number], precision_);
      if (!program_.blocks.contains(number)) {
        file_.seekg(static_cast<std::streamoff>(bytes + kWordBytes), std::ios::cur);
        continue;
      }
      read_frame(bytes);
      BlockPoint block;
      sdp::for_each_part(
          block, program_.shapes[number],
          [&](BigMatrix& part, Index rows, Index cols) { part = take_matrix(rows, cols); });
      point.blocks[number] = std::move(block);
    }
    return point;
  }

 private:
  void read_frame(std::size_t bytes) {
    frame_.resize(bytes + kWordBytes);
    if (!file_.read(frame_.data(), std::ssize(frame_))) throw DamagedCheckpoint{"it is cut short"};
    rest_ = std::string_view(frame_).substr(0, bytes);
    std::string_view seal = std::string_view(frame_).substr(bytes);
    if (unpack_integer(seal) != checksum_of(rest_)) throw DamagedCheckpoint{"a checksum is wrong"};
  }

  void require_same(std::int64_t own, std::string_view what) {
    const std::int64_t stored = unpack_integer(rest_);
    if (stored == own) return;
    throw InputError(
        name_, 0,
        fmt::format("this checkpoint is of a problem of another shape: {} is {}, not {}", what,
                    stored, own));
  }

  void read_header() {
    read_frame(kCheckpointMagic.size() + kWordBytes);
    if (!rest_.starts_with(kCheckpointMagic)) throw DamagedCheckpoint{"it is not a checkpoint"};
    rest_.remove_prefix(kCheckpointMagic.size());
    if (const std::int64_t version = unpack_integer(rest_); version != kCheckpointVersion) {
      throw InputError(name_, 0,
                       fmt::format("checkpoint version {} needs a newer infimum", version));
    }
    read_frame(3 * kWordBytes);
    const std::int64_t precision = unpack_integer(rest_);
    if (precision % 64 != 0 || precision <= 0 || precision > BigMatrix::kMostPrecision)
      throw DamagedCheckpoint{"its precision is impossible"};
    precision_ = static_cast<int>(precision);
    require_same(program_.variables(), "its number of variables");
    require_same(std::ssize(program_.shapes), "its number of blocks");
    read_frame(2 * kWordBytes * program_.shapes.size());
    for (std::size_t j = 0; j < program_.shapes.size(); ++j) {
      require_same(program_.shapes[j].order, fmt::format("the order of its block {}", j));
      require_same(program_.shapes[j].points,
                   fmt::format("the number of points of its block {}", j));
    }
  }

  BigMatrix take_matrix(Index rows, Index cols) {
    BigMatrix matrix = bigfloat::unpack(rest_, rows, cols, precision_);
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < cols; ++j) {
        const bigfloat::Entry entry = bigfloat::View(matrix).entry(i, j);
        const bool is_number =
            entry.is_zero()
                ? mpn_zero_p(entry.mantissa, entry.limbs + 1) != 0
                : entry.top() >> 63U != 0 && std::abs(entry.exponent()) <= kMostStoredExponent;
        if (!is_number) throw DamagedCheckpoint{"an entry is not a number"};
      }
    }
    return matrix;
  }

  std::string name_;
  std::ifstream file_;
  const SampledProgram& program_;
  int precision_ = 0;
  std::string frame_;
  std::string_view rest_;
};

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const SdpPoint& point,
                      std::span<const SdpShape> shapes, const Cluster& cluster) {
  std::string shape_frame;
  for (const SdpShape& shape : shapes) {
    pack(shape_frame, shape.order);
    pack(shape_frame, shape.points);
  }
  std::string y_frame;
  pack(y_frame, point.y);
  const std::string header = frame_of({kCheckpointVersion}, std::string(kCheckpointMagic)) +
                             frame_of({point.y.precision(), point.y.rows(), std::ssize(shapes)}) +
                             sealed(std::move(shape_frame)) + sealed(std::move(y_frame));
  RootFile file(path, cluster);
  file.add_common(header);
  file.write_in_parallel([&](const RootFile::Writer& write_at) {
    std::size_t offset = header.size();
    for (Index number = 0; number < std::ssize(shapes); ++number) {
      if (const auto own = point.blocks.find(number); own != point.blocks.end()) {
        std::string frame;
        sdp::for_each_part(own->second, shapes[number],
                           [&](const BigMatrix& part, Index, Index) { pack(frame, part); });
        write_at(offset, sealed(std::move(frame)));
      }
      offset += block_bytes(shapes[number], point.y.precision()) + kWordBytes;
    }
  });
  file.commit();
}

SdpPoint read_checkpoint(const std::filesystem::path& path, const SampledProgram& program) {
  return CheckpointReader(path, program).read();
}

}  // namespace infimum::formats
