#include "formats/sampled/sampled_reader.hpp"

#include <fmt/core.h>

#include "formats/sampled/json_tree.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"
#include "sdp/magnitudes.hpp"
#include "sdp/numbers.hpp"

namespace infimum::formats {
namespace {

void read_objective(const SampledFolder& folder, int precision, SampledProgram& program) {
  const JsonTree objectives(folder.open_text(kObjectivesFile));
  Decimals objective = objectives.root()["b"].decimals();
  objective.insert(objective.begin(), objectives.root()["constant"].decimal());
  program.objective = sdp::parse_column(objective, precision);
  program.normalization = BigMatrix(0, 1, precision);
  if (!folder.size_of(kNormalizationFile)) return;
  const JsonTree tree(folder.open_text(kNormalizationFile));
  const JsonValue& given = tree.root()["normalization"];
  program.normalization = sdp::parse_column(given.decimals(), precision);
  if (given.items.size() != objective.size()) {
    given.fail(fmt::format("the normalization has {} entries, but the objective calls for {}",
                           given.items.size(), objective.size()));
  }
  if (sdp::largest_magnitude(program.normalization) == 0.0) given.fail("the normalization is zero");
}

SdpShape read_block_info(const SampledFolder& folder, Index number) {
  constexpr Index kMost = std::numeric_limits<Index>::max();
  const JsonTree tree(folder.open_text(fmt::format("block_info_{}.json", number)));
  const JsonValue& info = tree.root();
  const SdpShape shape{info["dim"].whole_number(1, kMost),
                       info["num_points"].whole_number(1, kMost)};
  try {
    sdp::require_valid_shape(shape);
  } catch (const InputError& error) {
    info.fail(error.what());
  }
  return shape;
}

}  // namespace

SampledProgram read_sampled_head(const std::filesystem::path& path, int precision,
                                 const Cluster& cluster) {
  SampledProgram program;
  fail_together(cluster, [&] {
    const SampledFolder folder(path);
    const Index count = folder.count_blocks();
    read_objective(folder, precision, program);
    program.shapes.resize(count);
    for (Index number = cluster.rank(); number < count; number += cluster.size())
      program.shapes[number] = read_block_info(folder, number);
  });
  require_same_on_ranks(cluster, static_cast<double>(program.shapes.size()), "the program");
  require_same_on_ranks(cluster, program.variables(), "the program");
  sdp::share_shapes(program.shapes, cluster);
  return program;
}

SampledBlock read_sampled_block(const SampledFolder& folder, Index number,
                                const BlockRequest& request) {
  const std::string json = fmt::format("block_data_{}.json", number);
  const std::string binary = fmt::format("block_data_{}.bin", number);
  const bool is_binary = folder.size_of(binary).has_value();
  if (is_binary && folder.size_of(json))
    throw InputError(folder.path_of(json), 0, "there is a " + binary + " too; remove one of them");
  const std::string& name = is_binary ? binary : json;
  std::unique_ptr<ByteSource> bytes = folder.open(name);
  // A number takes a byte at the least, so no short file can ask for much memory.
  const double points = request.shape.points;
  const double numbers = request.shape.rows() * (request.variables + 1.0) + points * points;
  if (numbers > static_cast<double>(folder.size_of(name).value_or(0))) {
    bytes->fail(fmt::format(
        "this is too short for the {} numbers of its block; it may be truncated", numbers));
  }
  return is_binary ? read_binary_block(*bytes, request)
                   : read_json_block(InputFile(std::move(bytes)), request);
}

}  // namespace infimum::formats
