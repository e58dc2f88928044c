#include <numeric>

#include "base/option_ranges.hpp"
#include "sim/admm/row_solver.hpp"
#include "sim/fit/lambda_search.hpp"
#include "sim/fit/network_blocks.hpp"
#include "sim/fit/rescale.hpp"
#include "sim/fit/trimming.hpp"
#include "sim/predict/outputs.hpp"

namespace infimum {
namespace sim {
namespace {

/// The lasso may keep the budget again, or this share of the network, before trimming.
constexpr double kMostSurplus = 0.1;
constexpr double kMostLambda = 1e6;

void require_goal(const SimOptions& options) {
  if (options.sparsity.has_value() == options.lambda.has_value()) {
    throw InputError("give either a sparsity or a lambda");
  }
  if (options.sparsity && !(*options.sparsity >= 0 && *options.sparsity < 1)) {
    throw InputError(fmt::format("the sparsity is {}, but must be a fraction from 0 to below 1",
                                 *options.sparsity));
  }
  if (options.lambda && !(*options.lambda >= 0 && *options.lambda <= kMostLambda)) {
    throw InputError(
        fmt::format("lambda is {}, but must lie between 0 and {}", *options.lambda, kMostLambda));
  }
}

/// The rows' problems, solved one stage after the other.
class Fitter {
 public:
  Fitter(const RowModel& network, std::vector<RowBlock> blocks, const SimOptions& options,
         const ComputeDevices& devices, L1Context& context)
      : network_(network),
        options_(options),
        context_(context),
        blocks_(std::move(blocks)),
        places_(places_of(blocks_)),
        admm_(blocks_, options.form, devices, context) {}

  /// The model, which is ADMM's last point after a stop.
  RowModel fit(In means, SimFit& result) {
    Rows points;
    std::vector<char> is_used(network_.rows.size(), 1);
    try {
      Skeleton skeleton = choose_weights(result);
      points = refit(skeleton);
      is_used = std::move(skeleton.is_used);
    } catch (const Halt& halt) {
      result.status = halt.status;
      points = admm_.points();
    }
    result.iteration_seconds = admm_.step_seconds();
    result.iteration_flops = admm_.step_flops();
    RowModel model = network_;
    model.rows =
        model_rows(places_, points, static_cast<Index>(is_used.size()), context_.cluster());
    for (std::size_t row = 0; row < is_used.size(); ++row) {
      const double bias = mean_of(network_.rows[row], means) - mean_of(model.rows[row], means);
      if (is_used[row] != 0 && bias != 0) model.rows[row].add(model.one(), bias);
    }
    return model;
  }

 private:
  static double mean_of(const SparseRow& row, In means) {
    double sum = 0;
    for (Index k = 0; k < row.size(); ++k) sum += row.value[k] * means[row.index[k]];
    return sum;
  }

  Skeleton choose_weights(SimFit& result) {
    double total = 0;
    for (const SparseRow& row : network_.rows) total += row.size();
    const double budget = std::floor(total * (1 - options_.sparsity.value_or(0)));
    const double wanted = budget + std::min(budget, kMostSurplus * total) + 1;
    result.lambda =
        options_.lambda ? *options_.lambda : search_lambda(admm_, wanted, wanted / (total + 1));
    // Some rows lose more than their share.
    const double exact_share = 1.5 * (1 - budget / wanted) + 0.1;

    Rows costs(network_.rows.size());
    const auto rank_support = [&](Index k, const RowFinisher& optimum) {
      SparseRow& own = costs[places_[k].info().id];
      if (options_.sparsity) {
        own = leaving_costs(places_[k], optimum, exact_share);
        return;
      }
      for (const Index j : optimum.factor().members()) own.add(places_[k].block->features[j], 1);
    };
    result.residual =
        solve_checked(admm_, places_, result.lambda, options_, context_, rank_support);
    share_rows(costs, context_.cluster());
    return trim(costs, network_.states,
                options_.sparsity ? static_cast<std::int64_t>(budget)
                                  : std::numeric_limits<std::int64_t>::max());
  }

  Rows refit(const Skeleton& skeleton) {
    context_.report("refit");
    Rows points(places_.size());
    context_.run_tasks(static_cast<Index>(places_.size()), [&](Index k) {
      SparseRow start;
      for (const Index feature : skeleton.supports[places_[k].info().id]) {
        start.add(places_[k].block->place_of(feature), 0);
      }
      std::ranges::sort(start.index);
      RowFinisher finisher(places_[k], start);
      finisher.refit();
      points[k] = finisher.point();
    });
    return points;
  }

  const RowModel& network_;
  const SimOptions& options_;
  L1Context& context_;
  std::vector<RowBlock> blocks_;
  std::vector<RowPlace> places_;
  RowAdmm admm_;
};

Agreement compare(const RowModel& model, const RowModel& network, const Samples& samples,
                  std::vector<Index> chosen, int threads) {
  Agreement agreement{.is_held_out = !chosen.empty()};
  if (chosen.empty()) {
    chosen.resize(samples.count());
    std::iota(chosen.begin(), chosen.end(), 0);
  }
  agreement.samples = static_cast<Index>(chosen.size());
  const PredictOptions options{{.threads = threads}};
  const Vector ours = outputs_of(model, samples, chosen, options, Monitor()).values;
  const Vector theirs = outputs_of(network, samples, chosen, options, Monitor()).values;
  const std::size_t width = model.outputs();
  const auto class_of = [width](In all, std::size_t sample) -> std::ptrdiff_t {
    const In y = all.subspan(sample * width, width);
    return width > 1 ? std::ranges::max_element(y) - y.begin() : y[0] > 0 ? 1 : 0;
  };
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    agreement.same_class += class_of(ours, k) == class_of(theirs, k) ? 1 : 0;
  }
  agreement.same_class /= agreement.samples;
  const double error = l1::norm(l1::combined(ours, -1, theirs));
  agreement.relative_error = error == 0 ? 0 : error / l1::norm(theirs);
  return agreement;
}

void fit_network(const Network& source, const Matrix& inputs, const SimOptions& options,
                 L1Context& context, SimFit& result) {
  const std::vector<Range> layers = layer_ranges(source.layers, source.exact.states());
  const auto [network, obstacle] = rescaled(RowModel(source.exact), layers, inner_kappa(options));
  // Without the bound, the model is well posed only because the mask keeps A triangular.
  const bool is_bounded = obstacle.empty();
  if (!is_bounded && options.mask == SimMask::diagonal) {
    throw InputError(fmt::format(
        "the network cannot meet the bound kappa = {}, which the mask 'diagonal' needs: {}",
        options.kappa, obstacle));
  }
  const Samples samples(inputs, "the inputs", [&context] { context.halt_together(); });
  samples.require_width(network.inputs);
  const ComputeDevices devices = open_devices(options.device);
  const std::vector<Index> held = held_out(samples.count());

  RowModel model = network;
  const bool is_exact = options.sparsity == 0 || options.lambda == 0;
  if (samples.count() < (is_exact ? 1 : 2))
    throw InputError("a fit needs at least two rows of the inputs");
  if (!is_exact) {
    const std::vector<BlockPlan> plans = plan_blocks(network, layers, options.mask);
    require_room(plans, network.one(), context);
    Moments moments = collect_moments(network, samples, held, context);
    const double kappa = is_bounded ? inner_kappa(options) : l1::kInfinite;
    Fitter fitter(network, network_blocks(network, layers, plans, moments, kappa, context), options,
                  devices, context);
    moments.covariance = {};
    model = fitter.fit(moments.means, result);
  }
  // The saved matrices are what is judged.
  ImplicitModel matrices = model.matrices();
  if (!(is_bounded ? infinity_norm(matrices.a) <= options.kappa : model.is_triangular()))
    throw Halt{Status::numerical_trouble};
  if (result.status == Status::optimal) {
    result.agreement =
        compare(RowModel(matrices), RowModel(source.exact), samples, held, context.threads());
  }
  result.model = std::move(matrices);
}

}  // namespace
}  // namespace sim

SimFit fit_implicit_model(const Network& network, const Matrix& inputs, const SimOptions& options,
                          const Control& control) {
  require_options_in_range(options);
  sim::require_goal(options);
  l1::L1Context context(options, control);
  SimFit result;
  try {
    sim::fit_network(network, inputs, options, context, result);
  } catch (const Halt& halt) {
    result.status = halt.status;
  }
  if (result.status != Status::optimal) result.residual = l1::kInfinite;
  result.iterations = context.monitor().iterations();
  result.seconds = context.monitor().seconds();
  return result;
}

}  // namespace infimum
