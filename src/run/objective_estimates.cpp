#include <fmt/core.h>

#include "formats/io/folders.hpp"
#include "formats/sampled/solver_state.hpp"
#include "formats/sdpb/file_list.hpp"
#include "formats/sdpb/solution_folder.hpp"
#include "infimum/sampled_files.hpp"
#include "parallel/mpi/messages.hpp"
#include "sdp/sampling/normalization.hpp"

namespace infimum {
namespace {

constexpr double kLoosestOptimum = 1e-8;

void require_comparable(const SampledProgram& changed, const SampledProgram& program,
                        const std::filesystem::path& path) {
  if (changed.shapes != program.shapes || changed.variables() != program.variables())
    throw InputError(path.string(), 0, "this program has another shape than the solved one");
  if (changed.normalization.rows() == 0 || program.normalization.rows() == 0 ||
      sdp::eliminated_index(changed.normalization) ==
          sdp::eliminated_index(program.normalization)) {
    return;
  }
  throw InputError(path.string(), 0,
                   "the largest entry of this program's normalization is at another place than in "
                   "the solved one, so its y is not comparable");
}

/// Beyond the half of the bits that default sample points have.
bool has_other_bases(const SampledProgram& changed, const SampledProgram& program,
                     const Cluster& cluster) {
  double differs = 0;
  for (const auto& [number, block] : program.blocks) {
    for (const int e : sdp::kParities) {
      const BigMatrix difference = changed.blocks.at(number).bases[e];
      sdp::subtract(difference, block.bases[e]);
      if (sdp::largest_magnitude(difference) >
          ldexp(sdp::largest_magnitude(block.bases[e]), -program.precision() / 3)) {
        differs = 1;
      }
    }
  }
  cluster.max({&differs, 1});
  return differs > 0;
}

}  // namespace

std::vector<ObjectiveEstimate> estimate_objectives(const EstimateFiles& files,
                                                   const SdpOptions& options,
                                                   const StopToken* stop) {
  const Cluster& cluster = options.ranks();
  const std::filesystem::path folder = files.solution.empty()
                                           ? formats::without_last_slash(files.program) += "_out"
                                           : files.solution;
  const SampledProgram program = read_sampled_program(files.program, options, stop);
  const bool needs_factors = !files.is_linear || files.saves_state;
  std::error_code ignored;
  double has_state = cluster.rank() == 0 && exists(folder / formats::kQFactorFile, ignored) ? 1 : 0;
  cluster.max({&has_state, 1});
  std::vector<std::filesystem::path> paths;
  SdpPoint point;
  fail_together(cluster, [&] {
    if (!files.changed.empty()) paths = formats::pmp::expand_lists(files.changed, true);
    point =
        formats::read_text_point(folder, program, needs_factors && has_state == 0 ? "xyXY" : "xy");
  });

  sdp::SdpContext context(options, program.precision(), {.stop = stop});
  context.allow_stopping(true);
  sdp::ObjectiveModel model(program, point, context);
  std::vector<ObjectiveEstimate> estimates;
  try {
    if (needs_factors && has_state > 0) {
      formats::read_solver_state(folder, program, model, cluster);
    } else if (needs_factors) {
      model.factorise();
      if (files.saves_state) formats::write_solver_state(folder, program, model, cluster);
    }
    const double distance = model.distance_from_optimum().to_double();
    if (distance > kLoosestOptimum && files.on_warning) {
      files.on_warning(fmt::format(
          "{}: this is not an optimum of {}, as it misses the conditions by {:.1e}, so the "
          "estimates cannot be trusted; its files may be from another run",
          folder.string(), files.program.string(), distance));
    }
    for (const std::filesystem::path& path : paths) {
      SampledProgram changed = read_sampled_program(path, options, stop);
      require_comparable(changed, program, path);
      if (has_other_bases(changed, program, cluster) && files.on_warning) {
        files.on_warning(path.string() +
                         ": its bilinear bases differ from the solved program's, and the estimate "
                         "leaves that change out; sample both at the same points and scalings");
      }
      const auto found = model.estimate(std::move(changed), files.is_linear);
      estimates.push_back({path, found.objective.to_string(), found.first_order.to_string(),
                           files.is_linear ? "" : found.second_order.to_string()});
    }
  } catch (const Halt& halt) {
    if (halt.status != Status::numerical_trouble) throw Interrupted();
    throw InputError("the product Q failed its check");
  }
  return estimates;
}

}  // namespace infimum
