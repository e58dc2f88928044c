// A binary archive of Boost.Serialization, with Elemental's matrices of GMP's floats.
#include <fmt/core.h>

#include <bit>
#include <cstring>

#include "bigfloat/number/entry.hpp"
#include "formats/sampled/block_data.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

using namespace std::string_view_literals;
using bigfloat::kLimbBits;
using bigfloat::Limb;

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view kArchiveSignature = "\x16\0\0\0\0\0\0\0serialization::archive"sv;
/// The sizes of int, long, float and double, and the int 1.
constexpr std::string_view kArchivePlatform = "\4\x08\4\x08\1\0\0\0"sv;
/// Earlier libraries wrote counts and versions in other widths.
constexpr int kLeastArchiveVersion = 9;
constexpr std::int64_t kMostLimbExponent =
    PolynomialMatrix::kMostExponent * 3322 / 1000 / kLimbBits;

class BinaryBlockReader {
 public:
  BinaryBlockReader(ByteSource& bytes, const BlockRequest& request)
      : bytes_(bytes), request_(request) {}

  SampledBlock read() {
    read_header();
    SampledBlock block = request_.make_block();
    read_class("a matrix", 0);
    read_matrix("B", block.b, request_.shape.rows(), request_.kept_rows.first);
    read_vector(block.c);
    read_matrix("the even basis", block.bases[0], block.bases[0].rows(), 0);
    read_matrix("the odd basis", block.bases[1], block.bases[1].rows(), 0);
    if (!rest_.empty() || !bytes_.read().empty()) fail("there is more after the odd basis");
    return block;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    bytes_.fail(fmt::format("at byte {}: {}", position_, cause));
  }

  void fill(void* target, std::size_t size) {
    position_ += size;
    for (auto* out = static_cast<char*>(target); size > 0;) {
      if (rest_.empty()) rest_ = bytes_.read();
      if (rest_.empty()) bytes_.fail("the block ends early; the file may be truncated");
      const std::size_t count = rest_.copy(out, size);
      rest_.remove_prefix(count);
      out += count;
      size -= count;
    }
  }

  template <class Integer>
  Integer take() {
    Integer integer = 0;
    fill(&integer, sizeof integer);
    return integer;
  }

  void expect(std::string_view wanted, const char* cause) {
    std::string found(wanted.size(), '\0');
    fill(found.data(), found.size());
    if (found != wanted) bytes_.fail(cause);
  }

  void read_header() {
    expect(kArchiveSignature, "this is not a binary block of pmp2sdp");
    if (const auto version = take<std::uint16_t>(); version < kLeastArchiveVersion)
      fail(fmt::format("version {} of Boost's archives is too old", version));
    expect(kArchivePlatform, "this block is not from a 64-bit, little-endian machine");
    const auto precision = take<std::uint64_t>();
    if (precision == 0 || precision > kMostStoredPrecision)
      fail(fmt::format("a precision of {} bits is impossible", precision));
    // GMP keeps a limb to spare, and room for one more.
    limbs_.resize(bigfloat::limbs_for(static_cast<int>(precision)) + 2);
    if (kLimbBits * (std::ssize(limbs_) - 2) >= request_.precision) return;
    bytes_.fail(fmt::format(
        "this block has {} bits, fewer than the {} that are asked for; convert the program again "
        "with more, or lower the precision",
        precision, request_.precision));
  }

  /// What stands before the first object of a class. Returns its version.
  std::uint32_t read_class(std::string_view name, std::uint32_t latest) {
    const auto is_tracked = take<std::uint8_t>();
    const auto version = take<std::uint32_t>();
    if (is_tracked != 0 || version > latest) fail(fmt::format("{} has an unknown form", name));
    return version;
  }

  /// By columns. Keeps those of its `rows` from `first` on for which the matrix has room.
  void read_matrix(std::string_view name, BigMatrix& matrix, Index rows, Index first) {
    const auto height = take<std::int32_t>();
    const auto width = take<std::int32_t>();
    const auto stride = take<std::int32_t>();
    if (height != rows || width != matrix.cols()) {
      fail(fmt::format("{} is {} by {}, but the program calls for {} by {}", name, height, width,
                       rows, matrix.cols()));
    }
    if (stride < height) fail(fmt::format("{} has a leading dimension of {}", name, stride));
    for (Index j = 0; j < width; ++j) {
      if (request_.stop != nullptr && request_.stop->stop_requested()) throw Interrupted();
      for (Index i = 0; i < stride; ++i)
        read_number(i >= first && i - first < matrix.rows() ? matrix.words(i - first, j) : nullptr);
    }
  }

  void read_vector(BigMatrix& column) {
    read_class("a vector", 0);
    if (const auto count = take<std::uint64_t>();
        count != static_cast<std::uint64_t>(column.rows()))
      fail(fmt::format("c has {} entries, but the program calls for {}", count, column.rows()));
    const auto item_version = take<std::uint32_t>();
    for (Index i = 0; i < column.rows(); ++i) read_number(column.words(i, 0));
    if (item_version != number_version_) fail("the entries of c have an unknown form");
  }

  /// The entry, if there is one, is zero so far.
  void read_number(Limb* entry) {
    if (!number_version_) number_version_ = read_class("a number", 1);
    // From version 1 on, a zero is a flag alone.
    const int is_zero = *number_version_ > 0 ? take<std::uint8_t>() : 0;
    if (is_zero == 1) return;
    const std::int64_t size = take<std::int32_t>();
    const auto exponent = take<std::int64_t>();
    fill(limbs_.data(), sizeof(Limb) * limbs_.size());
    const std::int64_t used = std::abs(size);
    if (is_zero != 0 || used > std::ssize(limbs_) || (used > 0 && limbs_[used - 1] == 0))
      fail("this is not a number");
    if (used == 0) return;
    if (exponent < -kMostLimbExponent || exponent > kMostLimbExponent) {
      fail(fmt::format("a number is not between 1e-{0} and 1e{0} in magnitude",
                       PolynomialMatrix::kMostExponent));
    }
    if (entry == nullptr) return;
    bigfloat::assign_rounded(
        entry, request_.precision,
        {size < 0, std::span(limbs_).first(used), kLimbBits * (exponent - used)});
  }

  static constexpr std::uint64_t kMostStoredPrecision = 1 << 20;

  ByteSource& bytes_;
  const BlockRequest& request_;
  std::string_view rest_;
  std::size_t position_ = 0;
  std::vector<Limb> limbs_;
  std::optional<std::uint32_t> number_version_;
};

}  // namespace

SampledBlock read_binary_block(ByteSource& bytes, const BlockRequest& request) {
  return BinaryBlockReader(bytes, request).read();
}

}  // namespace infimum::formats
