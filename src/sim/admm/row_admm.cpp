#include "sim/admm/row_admm.hpp"

#include "linalg/dense/cholesky.hpp"

namespace infimum::sim {
namespace {

constexpr int kStepsPerReview = 10;
constexpr int kMostReviews = 50;
constexpr double kFirstRho = 0.25;
/// Below the first, single precision would not carry q/ρ + z − u.
constexpr double kLeastRho = 0x1p-10;
constexpr double kMostRho = 0x1p10;
/// A new ρ costs a factorisation, so it must differ by this power of two. ADMM converges if ρ
/// changes finitely often.
constexpr double kLeastRhoShift = 1.5;
constexpr double kMostRhoShift = 3;
constexpr int kMostRhoChanges = 8;
/// Floors under ‖z‖, where a target has norm 1, and under ‖u‖ / ‖z‖.
constexpr double kLeastPoint = 1e-2;
constexpr double kLeastDual = 1e-3;
/// A thread's rows then stay in its cache between the product and the proximal step.
constexpr Index kMostSliceRows = 256;
constexpr Index kLeastSliceRows = 32;

/// Sums over rows, each weighted by its support, as that is what a poor point costs to finish.
struct Review {
  double weight = 0;
  double squared_residual = 0;
  double log_imbalance = 0;  ///< log₂ of the primal over the dual residual.
  double nonzeros = 0;

  void add(const RowResiduals& row) {
    constexpr double kTiny = 1e-9;
    const double point = std::max<double>(std::sqrt(row.point), kLeastPoint);
    const double primal = std::sqrt(row.primal) / point;
    const double dual =
        std::sqrt(row.change) / std::max<double>(std::sqrt(row.dual), kLeastDual * point);
    const double share = 1.0 + row.nonzeros;
    weight += share;
    squared_residual += share * (primal * primal + dual * dual);
    log_imbalance += share * std::log2((primal + kTiny) / (dual + kTiny));
    nonzeros += row.nonzeros;
  }
};

/// K = ρ(G + ρI)⁻¹.
FloatRows scaled_inverse(const linalg::DenseView& gram, double rho, const L1Context& context) {
  const linalg::DenseMatrix storage(gram.rows, gram.cols);
  const linalg::DenseView& k = storage.view();
  k.copy_from(gram);
  for (Index j = 0; j < k.cols; ++j) k(j, j) += rho;
  if (!linalg::factor_cholesky(k.data, k.rows, k.stride, [&] { context.halt_together(); })) {
    throw Halt{Status::numerical_trouble};
  }
  linalg::invert_from_factor(k);
  for (Index j = 0; j < k.cols; ++j) {
    // Subnormal floats would slow the products.
    for (double& value : k.column(j)) value = std::abs(rho * value) < 1e-20 ? 0 : rho * value;
  }
  return FloatRows(k);
}

}  // namespace

RowAdmm::RowAdmm(std::span<const RowBlock> blocks, AdmmForm form, const ComputeDevices& devices,
                 L1Context& context)
    : context_(context), is_on_devices_(!devices.empty()) {
  for (const auto& device : devices) device->compile(admm_program());
  const int threads = context.threads();
  for (const RowBlock& block : blocks) {
    Group& group = groups_.emplace_back(Group{.block = block, .changes_left = kMostRhoChanges});
    const int cpu_slices =
        std::min(linalg::block_count(block.count(), kMostSliceRows * threads) * threads,
                 linalg::block_count(block.count(), kLeastSliceRows));
    const int count = is_on_devices_ ? static_cast<int>(devices.size()) : cpu_slices;
    for (int k = 0; k < count; ++k) {
      const Range rows = Range{0, block.count()}.part(k, count);
      if (rows.size == 0) continue;
      group.slices.push_back(is_on_devices_ ? device_iterates(block, rows, form, *devices[k])
                                            : cpu_iterates(block, rows, form));
    }
  }
}

void RowAdmm::run(double lambda, double accuracy) {
  // The scaled dual is about λ/ρ on the support.
  const double growth = lambda_ > 0 ? lambda / lambda_ : 1;
  lambda_ = lambda;
  for (Group& group : groups_) {
    group.is_settled = false;
    if (group.rho == 0) set_rho(group, kFirstRho);
    for (const auto& slice : group.slices) {
      slice->configure(static_cast<float>(lambda), static_cast<float>(group.rho),
                       static_cast<float>(growth));
    }
  }
  for (int reviews = 0; reviews < kMostReviews; ++reviews) {
    take_steps();
    context_.report("admm", Progress::kUnknown, review(accuracy));
    if (std::ranges::all_of(groups_, &Group::is_settled)) return;
  }
}

void RowAdmm::set_rho(Group& group, double rho) {
  group.inverse = scaled_inverse(group.block.gram.view(), rho, context_);
  for (const auto& slice : group.slices) {
    slice->set_inverse(group.inverse);
    slice->configure(static_cast<float>(lambda_), static_cast<float>(rho),
                     static_cast<float>(group.rho / rho));
  }
  group.rho = rho;
}

void RowAdmm::take_steps() {
  std::vector<const Group*> open;
  for (const Group& group : groups_) {
    if (!group.is_settled) open.push_back(&group);
  }
  std::ranges::stable_sort(open, std::greater(),
                           [](const Group* group) { return group->block.order(); });
  std::vector<Iterates*> slices;
  double flops = 0;
  for (const Group* group : open) {
    for (const auto& slice : group->slices) slices.push_back(slice.get());
    flops += 2.0 * group->block.count() * group->block.order() * group->block.order();
  }

  const Stopwatch clock;
  const double host_flops = is_on_devices_ ? 0 : flops;  // Devices queue their steps.
  for (int step = 0; step < kStepsPerReview; ++step) {
    context_.begin_iteration();
    context_.pool().run(static_cast<Index>(slices.size()), host_flops,
                        [&](Index k) { slices[k]->step(); });
    step_flops_ += flops;
  }
  for (Iterates* slice : std::span(slices).first(is_on_devices_ ? slices.size() : 0)) {
    static_cast<void>(slice->residuals());  // Waits, so that the time is true.
  }
  step_seconds_ += clock.seconds();
}

double RowAdmm::review(double accuracy) {
  std::vector<Review> reviews(groups_.size());
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    if (groups_[g].is_settled) continue;
    for (const auto& slice : groups_[g].slices) {
      for (const RowResiduals& row : slice->residuals()) reviews[g].add(row);
    }
  }
  context_.cluster().sum({reinterpret_cast<double*>(reviews.data()),
                          reviews.size() * sizeof(Review) / sizeof(double)});
  double largest = 0;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    Group& group = groups_[g];
    if (group.is_settled) continue;
    const double residual = std::sqrt(reviews[g].squared_residual / reviews[g].weight);
    if (!std::isfinite(residual)) throw Halt{Status::numerical_trouble};
    largest = std::max(largest, residual);
    group.nonzeros = reviews[g].nonzeros;
    group.is_settled = residual <= accuracy;
    // Residual balancing: ρ moves by the root of the primal over the dual residual.
    const double shift =
        std::clamp(reviews[g].log_imbalance / reviews[g].weight / 2, -kMostRhoShift, kMostRhoShift);
    const double rho = std::clamp(group.rho * std::exp2(std::round(shift)), kLeastRho, kMostRho);
    if (group.is_settled || std::abs(shift) < kLeastRhoShift || rho == group.rho) continue;
    if (group.changes_left-- > 0) set_rho(group, rho);
  }
  return largest;
}

Rows RowAdmm::points() {
  Rows points;
  for (const Group& group : groups_) {
    Index row = 0;
    for (const auto& slice : group.slices) {
      const FloatRows& dense = slice->points();
      for (Index k = 0; k < dense.count(); ++k) {
        SparseRow& point = points.emplace_back();
        for (Index j = 0; j < group.block.order(); ++j) {
          if (std::isnormal(dense.row(k)[j])) point.add(j, dense.row(k)[j]);
        }
        group.block.pull_inside(row++, point);
      }
    }
  }
  return points;
}

double RowAdmm::nonzeros() const {
  double total = 0;
  for (const Group& group : groups_) total += group.nonzeros;
  return total;
}

}  // namespace infimum::sim
