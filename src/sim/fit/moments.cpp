#include "sim/fit/moments.hpp"

#include <numeric>

#include "base/random.hpp"
#include "infimum/error.hpp"
#include "linalg/dense/cholesky.hpp"
#include "sim/predict/panel.hpp"

namespace infimum::sim {
namespace {

constexpr Index kLeastHoldStride = 10;
constexpr Index kWantedHeldOut = 1000;
constexpr Index kBatchPanels = 12;
constexpr Index kBatchSamples = kBatchPanels * kLanes;
/// Few samples are each probed several times, to give about this many probes.
constexpr Index kWantedProbes = 2000;
constexpr Index kMostProbes = 16;

/// φ′ where a state has this value.
double slope_at(double value, Index state, const RowModel& model) {
  if (model.activation_of(state) == Activation::sigmoid) return value * (1 - value);
  if (model.activation_of(state) == Activation::tanh) return 1 - value * value;
  return value > 0 ? 1 : model.slope_of(state);
}

/// Estimates Σₖ (∂yₖ/∂zᵢ)² by sending random signs back from the outputs (Hutchinson).
class InfluenceProbe {
 public:
  InfluenceProbe(const RowModel& model, Index samples)
      : model_(model),
        users_(model.states),
        repeats_(std::clamp(kWantedProbes / samples, 1, kMostProbes)),
        unseen_share_(0.5 / samples) {
    for (Index row = 0; row < std::ssize(model.rows); ++row) {
      for (Index k = 0; k < model.state_entries(row); ++k) {
        users_[model.rows[row].index[k]].add(row, model.rows[row].value[k]);
      }
    }
  }

  void add(const Panel& panel, std::span<const Index> chosen, Out sums) const {
    std::vector<Line> effects(model_.rows.size());
    Random random(chosen.front());
    for (Index repeat = 0; repeat < repeats_; ++repeat) {
      for (Line& line : std::span(effects).subspan(model_.states)) {
        for (double& sign : Out(line).first(chosen.size())) sign = 2 * random.below(2) - 1;
      }
      for (Index state = model_.states; state-- > 0;) {
        Line line{};
        kernels_.add_lines(users_[state].index, users_[state].value.data(), effects.front().data(),
                           line.data());
        const double if_active = l1::dot(line, line);
        for (int lane = 0; lane < kLanes; ++lane) {
          line[lane] *= slope_at(panel.feature(state)[lane], state, model_);
        }
        sums[state] += (l1::dot(line, line) + unseen_share_ * if_active) / repeats_;
        effects[state] = line;
      }
    }
  }

 private:
  const RowModel& model_;
  Rows users_;
  Index repeats_;
  double unseen_share_;  ///< A unit that no sample wakes may still wake for half of one.
  SimKernels kernels_ = sim_kernels();
};

/// The features of the first sample. Sums about them keep their digits under a large mean.
Vector first_features(const RowModel& network, const Samples& samples) {
  Panel panel(network);
  panel.load(samples, std::array{Index{0}});
  panel.sweep(0);
  Vector origin(network.features());
  for (Index k = 0; k < network.one(); ++k) origin[k] = panel.feature(k)[0];
  return origin;
}

std::vector<Index> batch_samples(std::int64_t batch, Index count, std::span<const Index> skipped) {
  std::vector<Index> chosen;
  const std::int64_t end = std::min<std::int64_t>((batch + 1) * kBatchSamples, count);
  for (std::int64_t sample = batch * kBatchSamples; sample < end; ++sample) {
    if (!std::ranges::binary_search(skipped, sample)) chosen.push_back(static_cast<Index>(sample));
  }
  return chosen;
}

/// From sums of products about `origin`, whose last row has the plain sums.
void centre(Moments& moments, const Vector& origin) {
  const linalg::DenseView& sums = moments.covariance.view();
  const Index one = sums.rows - 1;
  Vector offsets(sums.rows);
  for (Index j = 0; j < one; ++j) offsets[j] = sums(one, j) / moments.samples;
  for (Index j = 0; j < one; ++j) {
    if (!std::isfinite(sums(j, j)))
      throw InputError("the size of the inputs makes the network overflow");
    for (Index i = j; i < one; ++i)
      sums(i, j) = sums(i, j) / moments.samples - offsets[i] * offsets[j];
    sums(j, j) = std::max(sums(j, j), 0.0);
  }
  moments.means = l1::combined(origin, 1, offsets);
  moments.means.back() = 1;
}

}  // namespace

std::vector<Index> held_out(Index samples) {
  const Index stride = std::max(kLeastHoldStride, samples / kWantedHeldOut);
  Random random;
  std::vector<Index> held(samples / stride);
  for (Index k = 0; k < std::ssize(held); ++k) held[k] = k * stride + random.below(stride);
  return held;
}

Moments collect_moments(const RowModel& network, const Samples& samples,
                        std::span<const Index> skipped, L1Context& context) {
  const Index width = network.features();
  Moments moments{samples.count() - static_cast<Index>(skipped.size()), {}, {width, width}};
  const linalg::DenseView& sums = moments.covariance.view();
  const Vector origin = first_features(network, samples);
  const InfluenceProbe probe(network, moments.samples);
  std::vector<Panel> panels(kBatchPanels, Panel(network));
  std::vector<Vector> influence(kBatchPanels, Vector(network.states));
  const linalg::DenseMatrix features(kBatchSamples, width);

  const Cluster& cluster = context.cluster();
  const Index batches = linalg::block_count(samples.count(), kBatchSamples);
  for (Index first = 0; first < batches; first += cluster.size()) {
    context.report("states");
    const std::vector<Index> chosen =
        batch_samples(first + cluster.rank(), samples.count(), skipped);
    const auto count = static_cast<Index>(chosen.size());
    context.run_tasks(linalg::block_count(count, kLanes), [&](Index task) {
      const Index start = task * kLanes;
      const auto own = std::span(chosen).subspan(start, std::min(kLanes, count - start));
      Panel& panel = panels[task];
      panel.load(samples, own);
      panel.sweep(0);
      probe.add(panel, own, influence[task]);
      for (Index k = 0; k < width; ++k) {
        std::ranges::transform(In(panel.feature(k)).first(own.size()), &features.view()(start, k),
                               [&](double value) { return value - origin[k]; });
      }
    });
    samples.release();
    linalg::Lower<double>::add_square(sums.data, width, sums.stride, 1, features.view().data, count,
                                      features.view().stride, linalg::Form::transposed);
  }

  cluster.sum({sums.data, static_cast<std::size_t>(sums.stride) * width});
  centre(moments, origin);
  moments.influence.resize(network.states);
  for (const Vector& own : influence) l1::add(moments.influence, 1.0 / moments.samples, own);
  cluster.sum(moments.influence);
  moments.influence.resize(network.rows.size(), 1.0);
  return moments;
}

}  // namespace infimum::sim
