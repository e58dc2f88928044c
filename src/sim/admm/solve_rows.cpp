#include "base/option_ranges.hpp"
#include "linalg/dense/cholesky.hpp"
#include "sim/admm/row_solver.hpp"
#include "sim/samples.hpp"

namespace infimum {
namespace sim {
namespace {

constexpr Index kSamplesPerProduct = 256;

/// ΦᵀΦ, Φᵀ[Z Y] and the targets' squared norms.
struct Products {
  linalg::DenseMatrix gram;
  linalg::DenseMatrix cross;
  Vector squares;
};

void require_row_shapes(const RowData& data, const RowOptions& options) {
  if (data.u.rows != data.x.rows || data.z.rows != data.x.rows ||
      (data.y.cols > 0 && data.y.rows != data.x.rows)) {
    throw InputError("X, U, Z and Y must each have a row for every sample");
  }
  if (data.z.cols != data.x.cols) {
    throw InputError(fmt::format("X has {} columns, but Z has {}", data.x.cols, data.z.cols));
  }
  if (!(options.lambda >= 0 && std::isfinite(options.lambda))) {
    throw InputError(fmt::format("lambda is {}, but must be finite and 0 or more", options.lambda));
  }
}

Products products_of(const RowData& data, L1Context& context) {
  const auto poll = [&context] { context.halt_together(); };
  const std::array<Samples, 4> parts{Samples(data.x, "X", poll), Samples(data.u, "U", poll),
                                     Samples(data.z, "Z", poll), Samples(data.y, "Y", poll)};
  const Index width = data.x.cols + data.u.cols;
  const Index targets = data.z.cols + data.y.cols;
  Products products{{width, width}, {width, targets}, Vector(targets)};
  const linalg::DenseView& gram = products.gram.view();
  const linalg::DenseMatrix storage(width + targets, kSamplesPerProduct);
  for (Index first = 0; first < data.x.rows; first += kSamplesPerProduct) {
    poll();
    const linalg::DenseView batch = storage.view().col_range(0, data.x.rows - first);
    for (Index k = 0; k < batch.cols; ++k) {
      Out rest = batch.column(k);
      for (const Samples& part : parts) {
        if (part.width() > 0) part.read(first + k, rest.first(part.width()));
        rest = rest.subspan(part.width());
      }
      for (Index i = 0; i < targets; ++i) products.squares[i] += std::pow(batch(width + i, k), 2);
    }
    linalg::Lower<double>::add_square(gram.data, width, gram.stride, 1, batch.data, batch.cols,
                                      batch.stride, linalg::Form::plain);
    linalg::add_product(products.cross.view(), 1, batch.row_range(0, width),
                        batch.row_range(width, targets), linalg::Form::transposed);
  }
  double total = l1::norm_1(products.squares);
  for (Index j = 0; j < width; ++j) total += gram(j, j);
  if (!std::isfinite(total)) throw InputError("the squares of X, U, Z or Y overflow");
  return products;
}

/// Scaling β to match unit features and targets moves their norms into the penalty.
RowBlock plain_block(const BlockPlan& plan, const Products& products, Index states,
                     const RowOptions& options, const Cluster& cluster) {
  const linalg::DenseView& gram = products.gram.view();
  RowBlock block(plan, gram, Vector(gram.rows), states, cluster);
  const double unit = std::max(l1::norm_max(block.scales), std::numeric_limits<double>::min());
  block.penalty = l1::times(1 / unit, block.scales);
  for (Index k = 0; k < block.count(); ++k) {
    BlockRow& row = block.rows[k];
    for (Index j = 0; j < block.order(); ++j) {
      block.cross.view()(j, k) = products.cross.view()(block.features[j], row.id) * block.scales[j];
    }
    const double norm = std::sqrt(products.squares[row.id]);
    block.normalise(k, norm, row.id < states ? inner_kappa(options) : l1::kInfinite);
    // With λ in the weight, any λ stays within a float. From 10³⁰ on, every entry is zero.
    row.weight = norm > 0 ? std::min(options.lambda * unit / norm, 1e30) : 1;
    if (row.id < states && options.mask_diagonal) row.excluded = block.place_of(row.id);
  }
  return block;
}

void solve_plain_rows(const RowData& data, const RowOptions& options, L1Context& context,
                      RowSolution& solution) {
  const Index states = data.x.cols;
  const std::vector<BlockPlan> plans = plan_by_layers(
      options.layers.empty() ? std::vector<Range>() : layer_ranges(options.layers, states), states,
      data.u.cols, data.y.cols);
  require_room(plans, states + data.u.cols, context);
  const ComputeDevices devices = open_devices(options.device);
  const Products products = products_of(data, context);
  std::vector<RowBlock> blocks;
  blocks.reserve(plans.size());
  for (const BlockPlan& plan : plans) {
    blocks.push_back(plain_block(plan, products, states, options, context.cluster()));
  }

  const std::vector<RowPlace> places = places_of(blocks);
  RowAdmm admm(blocks, options.form, devices, context);
  Rows points(places.size());
  try {
    solution.residual =
        solve_checked(admm, places, 1, options, context, [&](Index k, RowFinisher& row) {
          if (options.refit) row.refit();
          points[k] = row.point();
        });
  } catch (const Halt& halt) {
    solution.status = halt.status;
    points = admm.points();
  }
  const Rows rows = model_rows(places, points, states + data.y.cols, context.cluster());
  solution.a = linalg::matrix_of(std::span(rows).first(states), 0, states);
  solution.b = linalg::matrix_of(std::span(rows).first(states), states, data.u.cols);
  solution.c = linalg::matrix_of(std::span(rows).subspan(states), 0, states);
  solution.d = linalg::matrix_of(std::span(rows).subspan(states), states, data.u.cols);
}

}  // namespace
}  // namespace sim

RowSolution solve_rows(const RowData& data, const RowOptions& options, const Control& control) {
  require_options_in_range(options);
  sim::require_row_shapes(data, options);
  l1::L1Context context(options, control);
  RowSolution solution;
  try {
    sim::solve_plain_rows(data, options, context, solution);
  } catch (const Halt& halt) {
    solution.status = halt.status;
  }
  if (solution.status != Status::optimal) solution.residual = l1::kInfinite;
  solution.iterations = context.monitor().iterations();
  solution.seconds = context.monitor().seconds();
  return solution;
}

}  // namespace infimum
