#include "formats/sampled/pmp_info.hpp"

#include <set>

#include "formats/io/json_text.hpp"
#include "formats/io/limits.hpp"
#include "formats/sampled/json_tree.hpp"
#include "formats/sdpb/root_file.hpp"
#include "sdp/numbers.hpp"

namespace infimum::formats {
namespace {

std::string json_of(const Prefactor& prefactor) {
  return fmt::format(R"({{"constant":"{}","base":"{}","poles":{}}})", prefactor.constant,
                     prefactor.base, json_list(prefactor.poles));
}

std::string json_of(Index number, const BlockSampling& sampling) {
  return fmt::format(R"({{"index":{},"path":{},"dim":{},"prefactor":{},"reducedPrefactor":{},)"
                     R"("samplePoints":{},"sampleScalings":{},"reducedSampleScalings":{}}})",
                     number, json_string(sampling.file), sampling.order,
                     json_of(sampling.prefactor), json_of(sampling.reduced_prefactor),
                     json_list(sampling.points), json_list(sampling.scalings),
                     json_list(sampling.reduced_scalings));
}

Prefactor prefactor_of(const JsonValue& given) {
  return {given["constant"].decimal(), given["base"].decimal(), given["poles"].decimals()};
}

BlockSampling sampling_of(const JsonValue& block) {
  const JsonValue& path = block["path"];
  if (path.kind != JsonKind::string) path.fail("'path' must be a string");
  BlockSampling sampling{path.text,
                         block["dim"].whole_number(1, std::numeric_limits<Index>::max()),
                         prefactor_of(block["prefactor"]),
                         prefactor_of(block["reducedPrefactor"]),
                         block["samplePoints"].decimals(),
                         block["sampleScalings"].decimals(),
                         block["reducedSampleScalings"].decimals()};
  const std::size_t points = sampling.points.size();
  if (sampling.scalings.size() != points || sampling.reduced_scalings.size() != points)
    block.fail("a block needs a scaling and a reduced scaling for each point");
  try {
    sdp::require_valid_shape({sampling.order, static_cast<Index>(points)});
  } catch (const InputError& error) {
    block.fail(error.what());
  }
  return sampling;
}

}  // namespace

void write_pmp_info(const std::filesystem::path& path, const std::map<Index, BlockSampling>& own,
                    std::int64_t count, const Cluster& cluster) {
  RootFile file(path, cluster);
  for (Index number = 0; number < count; ++number) {
    const auto sampling = own.find(number);
    file.add_common(number == 0 ? "[" : ",\n");
    file.add_own(sampling == own.end() ? "" : json_of(number, sampling->second));
  }
  file.add_common("]\n");
  file.commit();
}

Index read_pmp_info(InputFile input, const std::function<void(Index, BlockSampling)>& visit) {
  std::set<Index> numbers;
  const JsonTree tree(std::move(input), [&](const JsonValue& block) {
    const Index number = block["index"].whole_number(0, kMaxSampledBlocks - 1);
    if (!numbers.insert(number).second) block.fail(fmt::format("block {} is given twice", number));
    visit(number, sampling_of(block));
  });
  const JsonValue& all = tree.root().as(JsonKind::list);
  if (numbers.empty() || *numbers.rbegin() + 1 != std::ssize(numbers))
    all.fail("the blocks must be numbered from 0, with none left out");
  return static_cast<Index>(numbers.size());
}

}  // namespace infimum::formats
