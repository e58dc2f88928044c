#include "linalg/ldl/sparse_ldl.hpp"

#include <functional>
#include <numeric>

namespace infimum::linalg {
namespace {

/// Reading an entry of the factor takes as long as this many flops.
constexpr double kFlopsPerEntry = 30;
constexpr double kFlopsBetweenPolls = 1e8;

Index tallest_of(const FrontTree& tree) {
  Index tallest = 0;
  for (const Front& front : tree.fronts) tallest = std::max(tallest, front.height());
  return tallest;
}

}  // namespace

SparseLdl::SparseLdl(FrontTree tree, TaskPool& pool)
    : tree_(std::move(tree)),
      pool_(pool),
      schedule_(tree_, pool.threads()),
      tallest_(tallest_of(tree_)),
      worker_(pool.threads(), tallest_) {
  for (const Front& front : tree_.fronts) flops_ += front.flops();
  give_subtrees_their_own_rows();
}

/// So that the subtrees can be swept at the same time.
void SparseLdl::give_subtrees_their_own_rows() {
  pivot_of_.resize(tree_.order.size());
  std::iota(pivot_of_.begin(), pivot_of_.end(), 0);
  std::vector<Index> renamed = pivot_of_;
  for (const Subtree& subtree : schedule_.trunk) {
    if (subtree.first < 0) continue;
    const Front& root = tree_.fronts[subtree.root];
    for (Index k = 0; k < root.below; ++k) {
      renamed[tree_.rows[root.rows + k]] = static_cast<Index>(pivot_of_.size());
      pivot_of_.push_back(tree_.rows[root.rows + k]);
    }
    for (std::size_t at = tree_.fronts[subtree.first].rows; at < root.rows + root.below; ++at) {
      tree_.rows[at] = renamed[tree_.rows[at]];
    }
  }
}

std::size_t SparseLdl::stack_size() const {
  return std::max(schedule_.trunk_stacks, pool_.threads() * schedule_.subtree_stacks);
}

std::size_t SparseLdl::bytes() const {
  return sizeof(double) * (tree_.entries + stack_size() + schedule_.hand_overs +
                           (2 + pool_.threads()) * pivot_of_.size());
}

void SparseLdl::allocate() {
  factor_ = AlignedArray(tree_.entries);
  updates_ = AlignedArray(stack_size() + schedule_.hand_overs);
  pivots_.resize(tree_.order.size());
  x_.resize(pivot_of_.size());
  workspaces_.assign(pool_.threads(),
                     {std::vector<Index>(tree_.order.size()), std::vector<double>(tallest_)});
}

DenseFront SparseLdl::dense(Index f, double* update) const {
  const Front& front = tree_.fronts[f];
  return {{factor_.data() + front.panel, front.height(), front.pivots, front.height()},
          {update, front.below, front.below, std::max(front.below, 1)}};
}

void SparseLdl::open(Index f, const DenseFront& front, const LdlSource& source, TaskPool* pool) {
  const Front& shape = tree_.fronts[f];
  Index* place = workspaces_[TaskPool::worker()].place.data();
  const Index* rows = tree_.rows.data() + shape.rows;
  std::iota(place + shape.first, place + shape.first + shape.pivots, 0);
  for (Index k = 0; k < shape.below; ++k) place[pivot_of_[rows[k]]] = shape.pivots + k;
  FrontWorker::clear(front, pool);
  source.load(shape.first, place, front.panel);
  for (Index j = 0; j < shape.pivots; ++j) pivots_[shape.first + j] = front.panel(j, j);
}

void SparseLdl::eliminate(Index f, const DenseFront& front, const LdlSource& source,
                          TaskPool* pool) {
  if (f == 0 || tree_.fronts[f - 1].parent != f) open(f, front, source, pool);
  const Index lost = worker_.eliminate(front, pivots_.data() + tree_.fronts[f].first, pool);
  if (lost > 0) workspaces_[TaskPool::worker()].lost += lost;
}

void SparseLdl::pass_up(Index f, const DenseFront& front, double* parent_update,
                        const LdlSource& source, TaskPool* pool) {
  const Front& shape = tree_.fronts[f];
  const DenseFront parent = dense(shape.parent, parent_update);
  if (schedule_.opens_parent[f] != 0) open(shape.parent, parent, source, pool);
  FrontWorker::add_update(front.update, tree_.places.data() + shape.rows, parent, pool);
}

void SparseLdl::factor_subtree(const Subtree& subtree, const LdlSource& source) {
  double* stacks = updates_.data() + TaskPool::worker() * schedule_.subtree_stacks;
  double* hand_over = updates_.data() + stack_size() + subtree.hand_over;
  const auto update_of = [&](Index f) {
    return f == subtree.root ? hand_over : stacks + schedule_.update[f];
  };
  for (Index f = subtree.first; f <= subtree.root; ++f) {
    const DenseFront front = dense(f, update_of(f));
    eliminate(f, front, source, nullptr);
    if (f < subtree.root) pass_up(f, front, update_of(tree_.fronts[f].parent), source, nullptr);
  }
}

template <class Visit>
void SparseLdl::for_each_subtree(double flops, const Visit& visit) {
  const auto task = [&](Index batch) {
    for (const Subtree& subtree : schedule_.batches[batch]) visit(subtree);
  };
  pool_.run(static_cast<Index>(schedule_.batches.size()),
            flops + kFlopsPerEntry * static_cast<double>(tree_.entries), std::cref(task));
}

Index SparseLdl::factor(const LdlSource& source) {
  for (Workspace& workspace : workspaces_) workspace.lost = 0;
  for_each_subtree(flops_, [&](const Subtree& subtree) { factor_subtree(subtree, source); });
  double unpolled = 0;
  for (const auto& [first, f, hand_over] : schedule_.trunk) {
    const Front& shape = tree_.fronts[f];
    const DenseFront front =
        dense(f, updates_.data() + (first < 0 ? schedule_.update[f] : stack_size() + hand_over));
    if (first < 0) eliminate(f, front, source, &pool_);
    if (shape.parent >= 0)
      pass_up(f, front, updates_.data() + schedule_.update[shape.parent], source, &pool_);
    unpolled += (shape.pivots + kFlopsPerEntry) * shape.height() * shape.height();
    if (unpolled < kFlopsBetweenPolls) continue;
    unpolled = 0;
    pool_.monitor().halt_if_expired();
  }
  Index lost = 0;
  for (const Workspace& workspace : workspaces_) lost += workspace.lost;
  return lost;
}

void SparseLdl::solve() {
  const auto sweep = [&](auto kernel, Index first, Index last) {
    kernel(std::span(tree_.fronts).subspan(first, last + 1 - first), tree_.rows.data(),
           factor_.data(), x_.data(), workspaces_[TaskPool::worker()].work.data());
  };
  const FrontKernels& kernels = worker_.kernels();
  const std::size_t size = tree_.order.size();

  std::ranges::fill(std::span(x_).subspan(size), 0.0);
  for_each_subtree(0, [&](const Subtree& part) { sweep(kernels.forward, part.first, part.root); });
  for (std::size_t k = size; k < x_.size(); ++k) x_[pivot_of_[k]] += x_[k];
  for (const Subtree& part : schedule_.trunk) {
    if (part.first < 0) sweep(kernels.forward, part.root, part.root);
  }
  for (auto part = schedule_.trunk.rbegin(); part != schedule_.trunk.rend(); ++part) {
    if (part->first < 0) sweep(kernels.backward, part->root, part->root);
  }
  for (std::size_t k = size; k < x_.size(); ++k) x_[k] = x_[pivot_of_[k]];
  for_each_subtree(0, [&](const Subtree& part) { sweep(kernels.backward, part.first, part.root); });
}

}  // namespace infimum::linalg
