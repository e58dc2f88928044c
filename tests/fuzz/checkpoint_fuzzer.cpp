// A checkpoint is refused, or gives a starting point and survives being written and read.
#include <zlib.h>

#include "bigfloat/dense/serialize.hpp"
#include "formats/sdpb/checkpoint_file.hpp"
#include "infimum/error.hpp"
#include "scratch_file.hpp"
#include "sdp/solver/starting_point.hpp"

namespace infimum::fuzz {
namespace {

constexpr std::size_t kWord = 8;
constexpr std::size_t kPrecisionOffset = 5 * kWord;

/// Mends the checksums, which would otherwise turn every mutation away. The frames are those of
/// docs/reference/sdp-files.md.
std::string resealed(std::string bytes, const SampledProgram& program) {
  if (bytes.size() < kPrecisionOffset + kWord) return bytes;
  std::string_view field = std::string_view(bytes).substr(kPrecisionOffset);
  const auto precision = static_cast<std::uint16_t>(bigfloat::unpack_integer(field));
  const std::size_t entry = precision / 64 + 1;
  std::vector<std::size_t> frames{4, 3, 2 * program.shapes.size(), entry * program.variables()};
  for (const SdpShape& shape : program.shapes) {
    std::size_t& words = frames.emplace_back();
    BlockPoint block;
    sdp::for_each_part(block, shape,
                       [&](BigMatrix&, Index rows, Index cols) { words += entry * rows * cols; });
  }
  std::size_t start = 0;
  for (const std::size_t words : frames) {
    const std::size_t end = start + kWord * words;
    if (end + kWord > bytes.size()) break;
    std::string seal;
    bigfloat::pack(seal, static_cast<std::int64_t>(crc32_z(
                             0, reinterpret_cast<const Bytef*>(&bytes[start]), end - start)));
    bytes.replace(end, kWord, seal);
    start = end + kWord;
  }
  return bytes;
}

void try_checkpoint(const std::string& bytes, const SampledProgram& program) {
  SdpPoint point;
  try {
    point = formats::read_checkpoint(
        input_file(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()), program);
  } catch (const formats::DamagedCheckpoint& damage) {
    return require(!damage.cause.empty(), "damage has a cause");
  } catch (const InputError& error) {
    return require(!error.file().empty(), "an error names its file");
  }
  point = sdp::warm_start(program, std::move(point), single_process());
  formats::write_checkpoint(scratch_path("copy"), point, program.shapes, single_process());
  const SdpPoint copy = formats::read_checkpoint(scratch_path("copy"), program);
  require(copy.y == point.y, "y survives");
  for (const auto& [number, block] : point.blocks) {
    const BlockPoint& other = copy.blocks.at(number);
    require(other.x == block.x && other.primal == block.primal && other.dual == block.dual,
            "a block survives");
  }
}

}  // namespace
}  // namespace infimum::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace infimum;
  SampledProgram program{.objective = BigMatrix(3, 1, 128), .shapes = {{1, 3}, {2, 1}}};
  program.blocks[0];
  program.blocks[1];
  const std::string bytes(data, data + size);
  fuzz::try_checkpoint(bytes, program);
  fuzz::try_checkpoint(fuzz::resealed(bytes, program), program);
  return 0;
}
