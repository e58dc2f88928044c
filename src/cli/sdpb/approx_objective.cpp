#include "cli/sdpb/front.hpp"
#include "formats/io/json_text.hpp"
#include "infimum/sampled_files.hpp"

namespace infimum::cli {
namespace {

struct EstimateRequest {
  std::string program;
  std::string changed;
  std::string solution;
  std::optional<int> precision;
  EstimateFiles files;
  SdpOptions options;
  std::size_t verbosity = 1;
  ParameterFile parameters;
};

std::string json_of(std::span<const ObjectiveEstimate> estimates) {
  std::string json = "[";
  for (const ObjectiveEstimate& estimate : estimates) {
    json += fmt::format(
        "{}\n  {{\n    \"path\": {},\n    \"objective\": \"{}\",\n    \"d_objective\": \"{}\"",
        &estimate == estimates.data() ? "" : ",", formats::json_string(estimate.path.string()),
        estimate.objective, estimate.first_order);
    if (!estimate.second_order.empty())
      json += fmt::format(",\n    \"dd_objective\": \"{}\"", estimate.second_order);
    json += "\n  }";
  }
  return json + "\n]\n";
}

ExitCode estimate(EstimateRequest& request) {
  request.parameters.apply();
  require_flag(!request.program.empty(), "--sdp");
  require_flag(request.precision.has_value(), "--precision");
  request.options.precision = *request.precision;
  join_options(request.options);
  EstimateFiles& files = request.files;
  files.program = request.program;
  files.changed = request.changed;
  files.solution = request.solution;
  files.on_warning = warnings_at(1);
  print(json_of(estimate_objectives(files, request.options, &stop_token())));
  return ExitCode::answered;
}

}  // namespace
}  // namespace infimum::cli

int main(int argc, char** argv) {
  using namespace infimum::cli;
  install_signal_handlers();
  EstimateRequest request;
  Command command{
      .name = "approx_objective",
      .summary = "Estimate the optima of changed programs from one solution, to second order",
      .examples = {"approx_objective --precision=768 --sdp=sdp --newSdp=changed"},
      .arguments = {path_argument("--sdp", "The solved program, from pmp2sdp", request.program),
                    optional_argument({"precision", "Bits of each number"}, request.precision),
                    path_argument("--newSdp", "A changed program, or an .nsv list of them",
                                  request.changed),
                    path_argument("--solutionDir", "With x, y, X and Y (default: SDP_out)",
                                  request.solution),
                    switch_argument("--linear", "Stop at the first order, which needs no X and Y",
                                    request.files.is_linear),
                    switch_argument("--writeSolverState", "Save the factors beside the solution",
                                    request.files.saves_state),
                    verbosity_argument("Accepted, and ignored", request.verbosity)},
      .run = [&request] { return estimate(request); }};
  add_options(command, request.options, "memory-limit");
  add_options(command, request.options, "threads");
  add_sdpb_memory_flags(command);
  request.parameters.attach(command, "-p,--paramFile");
  return run_front(command, argc, argv);
}
