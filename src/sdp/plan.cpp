#include <fmt/core.h>

#include "base/stopwatch.hpp"
#include "bigfloat/product/tiled_gram.hpp"
#include "bigfloat/product/window_plan.hpp"
#include "infimum/error.hpp"
#include "linalg/dense/blas.hpp"
#include "sdp/solver/memory_use.hpp"
#include "sdp/solver/q_factor.hpp"

namespace infimum {
namespace sdp {
namespace {

constexpr int kMostPlannedRanks = 1 << 16;
// Measured: a process before it has a program, once on each node and for each rank of an MPI job,
// and the buffers of BLAS and of the digit engine for each thread.
constexpr double kProgramBytes = 12.0 * kMebibyte;
constexpr double kMpiRankBytes = 8.0 * kMebibyte;
constexpr double kThreadBytes = 3.0 * kMebibyte;
/// Of a node's network: 10 Gbit/s.
constexpr double kBytesPerSecond = 1.25e9;

/// Of one multiply-add in BLAS, on one core of this machine.
double measured_seconds_per_cost() {
  constexpr Index kSide = 192;
  constexpr int kTrials = 40;
  const ThreadBudget one_thread(1);
  const linalg::DenseMatrix a(kSide, kSide);
  const linalg::DenseMatrix c(kSide, kSide);
  double least = std::numeric_limits<double>::infinity();
  for (int trial = 0; trial < kTrials; ++trial) {
    const Stopwatch clock;
    linalg::set_product(c.view(), a.view(), a.view());
    least = std::min(least, clock.seconds());
  }
  return least / (1.0 * kSide * kSide * kSide);
}

class Planner {
 public:
  Planner(const SdpSizes& sizes, const SdpMachine& machine, const SdpOptions& options)
      : sizes_(sizes),
        machine_(machine),
        options_(options),
        precision_(options.working_precision()),
        ranks_(machine.nodes * machine.ranks_per_node),
        threads_(options.threads > 0 ? options.threads
                                     : std::max(1, available_cores() / machine.ranks_per_node)),
        model_(precision_),
        demands_(model_.demands(sizes)),
        layout_(planned_layout(demands_, ranks_, true)),
        loads_(rank_loads(layout_, demands_, ranks_)) {}

  SdpPlan plan() {
    plan_.threads = threads_;
    for (const Range& group : layout_) plan_.shared_blocks += group.size > 1 ? 1 : 0;
    for (int rank = 0; rank < ranks_; ++rank) {
      total_rows_ += loads_[rank].rows;
      node_rows_[rank / machine_.ranks_per_node] += loads_[rank].rows;
      plan_.idle_ranks += loads_[rank].rows == 0 ? 1 : 0;
    }
    if (sizes_.variables > 0) plan_windows();
    plan_memory();
    plan_time();
    return plan_;
  }

 private:
  [[nodiscard]] int workers() const { return machine_.ranks_per_node * threads_; }

  void plan_windows() {
    using namespace bigfloat;
    const PrimeBasis basis = product_basis(precision_, total_rows_, machine_.nodes);
    const LongRange side{0, sizes_.variables};
    const WindowPlan smallest = smallest_plan({side, side, true}, basis.size(), total_rows_);
    const std::int64_t limit = std::max(options_.memory_limit, smallest.bytes());
    const WindowPlan windows =
        with_most_rows(with_fewest_bands(smallest, limit), limit, basis.chunk_rows, workers(),
                       std::ranges::max(node_rows_));
    plan_.window_bytes = static_cast<double>(windows.bytes());
    plan_.bands = static_cast<int>(windows.bands);
  }

  void plan_memory() {
    const std::vector<RankMemory> memory =
        rank_memory(sizes_, layout_, precision_, ranks_, threads_);
    const double process = (ranks_ > 1 ? kMpiRankBytes : 0) + threads_ * kThreadBytes;
    const bool overlaps = !frees_work_space(sizes_.variables, options_);
    const auto peak = [&](const RankMemory& use, double windows) {
      const double product = use.product + windows;
      return use.lasting + (overlaps ? use.passing + product : std::max(use.passing, product));
    };
    for (int first = 0; first < ranks_; first += machine_.ranks_per_node) {
      RankMemory node{kProgramBytes};
      for (const RankMemory& own : std::span(memory).subspan(first, machine_.ranks_per_node)) {
        node = {node.lasting + own.lasting + process, node.passing + own.passing,
                node.product + own.product};
        plan_.rank_bytes = std::max(plan_.rank_bytes, process + peak(own, 0));
      }
      plan_.node_bytes = std::max(plan_.node_bytes, peak(node, plan_.window_bytes));
      plan_.least_node_bytes = std::max(plan_.least_node_bytes, peak(node, 0));
    }
  }

  /// The longer of an even share of the work, and the chain from each column of tiles to the next.
  [[nodiscard]] double factor_cost() const {
    const double order = sizes_.variables;
    const double side = std::min<double>(order, q_tile_side(sizes_.variables));
    const double solved = model_.solved_term(side, side);
    const double updated = model_.term(side, side);
    const double all = order * order * (order / 6 * updated + side / 4 * solved);
    const double chain = order * side * side * (2.0 / 3 * solved + updated);
    return std::min(all, all / (ranks_ * threads_) + chain);
  }

  void plan_time() {
    const double variables = sizes_.variables;
    const double gram_row = model_.gram_row(variables);
    double blocks = 0;
    for (const BlockLoad& load : loads_)
      blocks = std::max(blocks, load.cost - load.rows * gram_row);
    const double entries = variables * variables / 2;
    const auto rows = static_cast<double>(std::ranges::max(node_rows_));
    const double cost = blocks / threads_ + rows * gram_row / workers() +
                        entries * model_.restoring() / (ranks_ * threads_) + factor_cost();
    const double sent = machine_.nodes > 1 ? entries * sizeof(float) * model_.primes() : 0;
    plan_.step_seconds = cost * measured_seconds_per_cost() + sent / kBytesPerSecond;
  }

  const SdpSizes& sizes_;
  SdpMachine machine_;
  const SdpOptions& options_;
  int precision_;
  int ranks_;
  int threads_;
  CostModel model_;
  std::vector<BlockDemand> demands_;
  Layout layout_;
  std::vector<BlockLoad> loads_;
  std::int64_t total_rows_ = 0;
  std::vector<std::int64_t> node_rows_ = std::vector<std::int64_t>(machine_.nodes);
  SdpPlan plan_;
};

}  // namespace
}  // namespace sdp

SdpPlan plan_sdp(const SdpSizes& sizes, const SdpMachine& machine, const SdpOptions& options) {
  validate(options);
  if (machine.nodes < 1 || machine.ranks_per_node < 1 ||
      1.0 * machine.nodes * machine.ranks_per_node > sdp::kMostPlannedRanks) {
    throw InputError(fmt::format("a plan takes from 1 to {} ranks, not {} nodes of {}",
                                 sdp::kMostPlannedRanks, machine.nodes, machine.ranks_per_node));
  }
  if (sizes.variables < 0 || sizes.shapes.empty()) throw InputError("a plan needs a program");
  double rows = 0;
  for (const SdpShape& shape : sizes.shapes) {
    sdp::require_valid_shape(shape);
    rows += shape.rows();
  }
  if (rows > std::numeric_limits<Index>::max()) {
    throw InputError(fmt::format("the blocks have {} rows in all, but the limit is {}", rows,
                                 std::numeric_limits<Index>::max()));
  }
  return sdp::Planner(sizes, machine, options).plan();
}

}  // namespace infimum
