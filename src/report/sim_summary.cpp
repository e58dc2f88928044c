#include "report/sim_summary.hpp"

#include <fmt/core.h>

namespace infimum {
namespace {

void add_model_shape(Summary& summary, const ImplicitModel& model) {
  const std::string_view activation =
      kActivationNames.at(static_cast<std::size_t>(model.activation));
  summary.add_line(
      "Model", fmt::format("{}, {} {} states, {}", counted(model.inputs(), "input"), model.states(),
                           activation, counted(model.outputs(), "output")));
  summary.add_field("model/inputs", std::int64_t{model.inputs()});
  summary.add_field("model/states", std::int64_t{model.states()});
  summary.add_field("model/outputs", std::int64_t{model.outputs()});
  summary.add_field("model/activation", std::string(activation));
  summary.add_field("model/output",
                    std::string(kOutputFunctionNames.at(static_cast<std::size_t>(model.output))));
}

void add_weights(Summary& summary, const ImplicitModel& model, std::int64_t before) {
  const double kept =
      static_cast<double>(model.weights()) / static_cast<double>(std::max<std::int64_t>(before, 1));
  summary.add_line("Weights",
                   fmt::format("{} kept of {} ({:.1f}%)", model.weights(), before, 100 * kept));
  summary.add_field("weights_kept", model.weights());
  summary.add_field("network_weights", before);
  summary.add_field("sparsity", 1 - kept);
}

/// A weight of the model is one multiply-add for each sweep.
void add_costs(Summary& summary, const ImplicitModel& model, const NetworkCost& original) {
  const bool sweeps_once = require_well_posed(model).is_triangular;
  const auto against = [&](std::int64_t theirs) {
    if (theirs == 0) return std::string("against none in the original");
    return fmt::format("{:.1f}% of the original's {}",
                       100 * static_cast<double>(model.weights()) / static_cast<double>(theirs),
                       theirs);
  };
  summary.add_line(
      "Size", fmt::format("{}, {}", counted(model.weights(), "weight"), against(original.weights)));
  summary.add_line("Operations",
                   fmt::format("{} for each {}, {}", model.weights(),
                               sweeps_once ? "sample" : "sweep", against(original.operations)));
  summary.add_field("operations", model.weights());
  summary.add_field("original/weights", original.weights);
  summary.add_field("original/operations", original.operations);
}

void add_proofs(Summary& summary, const WellPosedness& proofs) {
  summary.add_line("Well posed", !proofs.is_triangular ? "the norm of A is below 1"
                                 : proofs.is_contraction()
                                     ? "A is strictly triangular, and its norm is below 1"
                                     : "A is strictly triangular, so its norm does not matter");
  summary.add_field("well_posed/triangular", proofs.is_triangular);
  summary.add_field("well_posed/contraction", proofs.is_contraction());
}

void add_norm(Summary& summary, const ImplicitModel& model, double kappa) {
  const WellPosedness proofs = require_well_posed(model);
  summary.add_line("Norm of A", fmt::format("{:.6g}, {} kappa {}", proofs.norm,
                                            proofs.norm <= kappa ? "with" : "not held to", kappa));
  summary.add_field("a_norm", proofs.norm);
  summary.add_field("kappa", kappa);
  add_proofs(summary, proofs);
}

void add_agreement(Summary& summary, const Agreement& agreement) {
  summary.add_line(
      "Agreement",
      fmt::format("same class on {:.1f}% of {} {} samples; relative error {:.3g}",
                  100 * agreement.same_class, agreement.samples,
                  agreement.is_held_out ? "held-out" : "fitted", agreement.relative_error));
  summary.add_field("agreement", agreement.same_class);
  summary.add_field("relative_error", agreement.relative_error);
  summary.add_field("held_out", std::int64_t{agreement.is_held_out ? agreement.samples : 0});
}

void add_times(Summary& summary, double seconds, double read_seconds) {
  summary.add_line("Seconds",
                   fmt::format("{:.3f}, after {:.3f} of reading", seconds, read_seconds));
  summary.add_field("read_seconds", read_seconds);
}

}  // namespace

Summary fit_summary(const Network& network, const SimFit& fit, const SimOptions& options,
                    double read_seconds) {
  const std::string_view method = kAdmmFormNames.at(static_cast<std::size_t>(options.form));
  Summary summary(to_string(fit.status), method, fit.iterations, fit.seconds);
  add_model_shape(summary, network.exact);
  if (fit.model) {
    add_weights(summary, *fit.model, network.exact.weights());
    add_costs(summary, *fit.model, network.original);
    add_norm(summary, *fit.model, options.kappa);
  }
  if (fit.status == Status::optimal) {
    add_agreement(summary, fit.agreement);
    summary.add_line("Lambda", fmt::format("{:.4g}", fit.lambda));
    summary.add_line("Check", fmt::format("passed: residual {:.1e}", fit.residual));
    summary.add_field("lambda", fit.lambda);
    summary.add_field("evidence/passed", true);
    summary.add_field("evidence/residual", fit.residual);
  }
  const std::int64_t ranks = options.cluster != nullptr ? options.cluster->size() : 1;
  summary.add_line("Method", fmt::format("{} ADMM on {}{}, {}", method, options.device,
                                         ranks > 1 ? fmt::format(" in {} ranks", ranks) : "",
                                         counted(fit.iterations, "iteration")));
  summary.add_field("device", options.device);
  summary.add_field("ranks", ranks);
  summary.add_field("iteration_seconds", fit.iteration_seconds);
  summary.add_field("iteration_flops", fit.iteration_flops);
  add_times(summary, fit.seconds, read_seconds);
  return summary;
}

Summary prediction_summary(const ImplicitModel& model, const Prediction& prediction,
                           double read_seconds) {
  Summary summary(to_string(prediction.status), kPredictMethod, prediction.iterations,
                  prediction.seconds);
  add_model_shape(summary, model);
  summary.add_line("Samples", std::to_string(prediction.outputs.rows));
  summary.add_line("Method", fmt::format("{}, at most {}", kPredictMethod,
                                         counted(prediction.iterations, "sweep")));
  summary.add_field("samples", std::int64_t{prediction.outputs.rows});
  add_times(summary, prediction.seconds, read_seconds);
  return summary;
}

Summary export_summary(const ImplicitModel& model, const ExportedNetwork& exported, double seconds,
                       double read_seconds) {
  Summary summary(to_string(Status::done), kExportMethod, 0, seconds);
  add_model_shape(summary, model);
  add_proofs(summary, require_well_posed(model));
  const std::string_view precision =
      kSimPrecisionNames.at(static_cast<std::size_t>(exported.precision));
  summary.add_line("Method",
                   fmt::format("{} over {}, in {} precision",
                               exported.iterates ? "a fixed-point loop"
                                                 : counted(exported.layers, "plain layer"),
                               counted(exported.states, "state"), precision));
  summary.add_line(
      "Written",
      fmt::format("{} in {}, for a model of {}", counted(exported.stored_weights, "number"),
                  counted(exported.bytes, "byte"), counted(model.weights(), "weight")));
  summary.add_field("written/form", exported.iterates ? "loop" : std::string("layers"));
  summary.add_field("written/layers", std::int64_t{exported.layers});
  summary.add_field("written/states", std::int64_t{exported.states});
  summary.add_field("written/precision", std::string(precision));
  summary.add_field("written/weights", exported.stored_weights);
  summary.add_field("written/bytes", exported.bytes);
  add_times(summary, seconds, read_seconds);
  return summary;
}

std::optional<std::string> growth_warning(const Network& network, const SimFit& fit) {
  const NetworkCost& original = network.original;
  if (!fit.model || fit.model->weights() <= std::min(original.weights, original.operations))
    return std::nullopt;
  return fmt::format(
      "the model is larger than the network: it has {} and as many operations, against {} and {}",
      counted(fit.model->weights(), "weight"), counted(original.weights, "weight"),
      counted(original.operations, "operation"));
}

}  // namespace infimum
