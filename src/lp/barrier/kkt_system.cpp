#include "lp/barrier/kkt_system.hpp"

#include "linalg/sparse/sparse_dot.hpp"
#include "parallel/parallel_for.hpp"

namespace infimum::lp::barrier {
namespace {

void append_entry(SparseMatrix& matrix, Index row, double value) {
  matrix.index.push_back(row);
  matrix.value.push_back(value);
}

void close_column(SparseMatrix& matrix) {
  matrix.start.push_back(static_cast<Index>(matrix.index.size()));
  ++matrix.cols;
}

}  // namespace

KktSystem::KktSystem(const BarrierForm& form, const KktPlan& plan, std::span<const double> diagonal,
                     TaskPool& pool)
    : pool_(pool),
      ldl_(linalg::build_fronts(plan.graph, plan.steps, pool.monitor()), pool),
      diagonal_(diagonal) {
  std::vector<Index> pivot_of(diagonal_.size(), -1);
  for (const Index v : ldl_.order()) {
    pivot_of[plan.kept[v]] = static_cast<Index>(node_of_pivot_.size());
    node_of_pivot_.push_back(plan.kept[v]);
  }
  // Eliminated nodes are numbered as the pivots meet them, which keeps B's columns near their uses.
  std::vector<Index> column_of(diagonal_.size(), -1);
  const auto number = [&](Index node) {
    if (column_of[node] >= 0) return column_of[node];
    eliminated_.push_back(node);
    return column_of[node] = b_by_pivot_.rows++;
  };
  for (const Index node : node_of_pivot_) {
    for_each_entry(form, node, [&](Index other, double entry) {
      if (pivot_of[other] < 0) append_entry(b_by_pivot_, number(other), entry);
      if (pivot_of[other] > pivot_of[node]) append_entry(own_, pivot_of[other], entry);
    });
    close_column(b_by_pivot_);
    close_column(own_);
  }
  for (Index node = 0; node < std::ssize(pivot_of); ++node) {
    if (pivot_of[node] < 0) number(node);
  }
  pool.monitor().halt_if_expired();
  b_ = transpose(b_by_pivot_);
  std::vector<Index> next = b_.start;
  entry_in_b_.reserve(b_.index.size());
  for (const Index column : b_by_pivot_.index) entry_in_b_.push_back(next[column]++);
  w_.resize(b_.cols);
  weighted_rhs_.resize(b_.cols);
}

void KktSystem::load(Index first, const Index* place, const linalg::DenseView& panel) const {
  for (Index j = 0; j < panel.cols; ++j) {
    const Index pivot = first + j;
    double* column = panel.start_of(j);
    double diagonal = diagonal_[node_of_pivot_[pivot]];
    for (Index k = own_.start[pivot]; k < own_.start[pivot + 1]; ++k) {
      column[place[own_.index[k]]] += own_.value[k];
    }
    for (Index k = b_by_pivot_.start[pivot]; k < b_by_pivot_.start[pivot + 1]; ++k) {
      const Index e = b_by_pivot_.index[k];
      const double scale = w_[e] * b_by_pivot_.value[k];
      diagonal += scale * b_by_pivot_.value[k];
      for (Index at = entry_in_b_[k] + 1; at < b_.start[e + 1]; ++at) {
        column[place[b_.index[at]]] += scale * b_.value[at];
      }
    }
    column[j] += diagonal;
  }
}

void KktSystem::factor() {
  for_each_index(pool_, b_.cols, [&](Index e) { w_[e] = -1 / diagonal_[eliminated_[e]]; });
  ldl_.factor(*this);
}

void KktSystem::solve(const double* rhs, double* solution) {
  double* x = ldl_.vector().data();
  for_each_index(pool_, b_.cols, [&](Index e) { weighted_rhs_[e] = w_[e] * rhs[eliminated_[e]]; });
  for_each_index(pool_, b_.rows, [&](Index pivot) {
    x[pivot] = rhs[node_of_pivot_[pivot]] + dot_column(b_by_pivot_, pivot, weighted_rhs_.data());
  });
  ldl_.solve();
  for_each_index(pool_, b_.rows, [&](Index pivot) { solution[node_of_pivot_[pivot]] = x[pivot]; });
  for_each_index(pool_, b_.cols, [&](Index e) {
    solution[eliminated_[e]] = w_[e] * dot_column(b_, e, x) - weighted_rhs_[e];
  });
}

}  // namespace infimum::lp::barrier
