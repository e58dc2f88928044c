#include "l1/lasso/method_choice.hpp"

#include "l1/lasso/column_pool.hpp"
#include "l1/lasso/working_set.hpp"

namespace infimum::l1 {
namespace {

/// For each entry in a pass, and for each multiplication in a product of matrices.
constexpr double kDenseEntryWork = 0.4;
constexpr double kSparseEntryWork = 1.2;
constexpr double kBlockedWork = 0.05;
/// An exact method that takes less than this is never worth leaving.
constexpr double kSmallWork = 1e6;
/// A working set takes about so many passes for a lambda on a path, and so many more to begin.
constexpr double kPassesPerLambda = 2;
constexpr double kFirstPasses = 5;
constexpr double kRoughGramPasses = 4;
/// In tall data, about this share of the columns that are above their slopes at first end nonzero.
constexpr double kEnteringShare = 0.5;
/// Conjugate gradients take about so many steps on columns that are far from dependent, and
/// proximal gradients so many.
constexpr double kConjugateSteps = 60;
constexpr double kGradientSteps = 100;
/// Along a path, about so many lambdas share the columns of a working set.
constexpr double kLambdasPerSet = 8;

/// Random columns become dependent as their number nears that of the rows.
double slowdown(double support, double rows) {
  constexpr double kMostAspect = 0.95;
  return 1 / (1 - std::sqrt(std::min({support / rows, rows / support, kMostAspect})));
}

}  // namespace

double work_of_pass(const GivenLasso& given) {
  return given.a.work() * (given.is_dense ? kDenseEntryWork : kSparseEntryWork);
}

bool MethodChoice::can_run(LassoMethod method, const State& state) const {
  if (is_ruled_out_[static_cast<std::size_t>(method)]) return false;
  const double bytes = kWorkingSetShare * given_.a.context().memory();
  const double cols = given_.a.cols();
  if (method == LassoMethod::working_set) {
    const double least = std::min(cols, 1.125 * static_cast<double>(state.support.size()) + 16);
    return least <= ColumnPool::capacity_for(given_.a, bytes);
  }
  if (method != LassoMethod::gram) return true;
  // The Gram matrix, its copy with a ridge, a factor as it grows, and a block of rows.
  const double block = given_.is_operator() ? given_.a.rows() : 512;
  return cols <= ColumnPool::kMostColumns && sizeof(double) * cols * (4 * cols + block) <= bytes;
}

double MethodChoice::gram_work(bool is_rough, double lambdas) const {
  const double rows = given_.a.rows();
  const double cols = given_.a.cols();
  const double pass = work_of_pass(given_);
  const double reading = cols * (rows + (given_.is_operator() ? pass : 0));
  const double products = kBlockedWork * rows * cols * cols / (is_rough ? 4 : 2);
  return (reading + products) / lambdas + (is_rough ? kRoughGramPasses * pass : 0);
}

bool MethodChoice::prefers_rough_gram() const {
  return gram_work(true, lambdas_left_) < gram_work(false, lambdas_left_);
}

double MethodChoice::expected_work(LassoMethod method, const State& state, double lambdas) const {
  if (!can_run(method, state)) return kInfinite;
  const double rows = given_.a.rows();
  const double cols = given_.a.cols();
  const bool must_guess = state.method == LassoMethod::automatic && rows >= cols;
  const double support = std::max(static_cast<double>(state.support.size()),
                                  must_guess ? kEnteringShare * violators_ : 0);
  const double pass = work_of_pass(given_);
  const double passes = kPassesPerLambda + kFirstPasses / lambdas;
  const double set = std::min(cols, 1.5 * support + 64);
  const double read = rows + (given_.is_operator() ? pass : 0);
  const double sharers = std::min(lambdas, kLambdasPerSet);
  const double factor = kBlockedWork * std::pow(support, 3) / (given_.l1_ratio < 1 ? 1 : sharers) +
                        10 * support * set;
  switch (method) {
    case LassoMethod::working_set:
      return passes * (pass + 2 * kDenseEntryWork * rows * set) +
             set * (read + kBlockedWork * rows * set * 0.75) / sharers + factor;
    case LassoMethod::gram:
      if (rows < cols) return kInfinite;
      if (state.method == method) return factor;
      return std::min(gram_work(true, lambdas), gram_work(false, lambdas)) + factor;
    case LassoMethod::coordinate: {
      const SparseMatrix* a = given_.sparse;
      // Dense columns would all have to go to one rank.
      if (a == nullptr && (!given_.is_dense || given_.a.context().cluster().size() > 1))
        return kInfinite;
      double step =
          work_of_column(rows, false) + (a == nullptr ? set * work_of_column(rows, true) : 0);
      for (std::size_t k = 0; a != nullptr && k < state.support.size(); ++k)
        step += work_of_column(a->start[state.support[k] + 1] - a->start[state.support[k]], false);
      return (passes + 1) * pass + kConjugateSteps * slowdown(support, rows) * step;
    }
    default:
      return kGradientSteps * slowdown(support, rows) * 2 * pass;
  }
}

std::pair<double, LassoMethod> MethodChoice::cheaper(LassoMethod one, LassoMethod other,
                                                     const State& state, double lambdas) const {
  return std::min(std::pair(expected_work(one, state, lambdas), one),
                  std::pair(expected_work(other, state, lambdas), other));
}

double MethodChoice::work_left(const State& state) const {
  if (state.method == wanted_ || is_exact(state.method)) return kInfinite;
  return cheaper(LassoMethod::working_set, LassoMethod::gram, state, 1).first - state.work;
}

std::optional<LassoMethod> MethodChoice::next(const State& state) {
  if (wanted_ != LassoMethod::automatic && can_run(wanted_, state)) return wanted_;
  const auto [exact_work, exact] =
      cheaper(LassoMethod::working_set, LassoMethod::gram, state, lambdas_left_);
  const bool is_iterating = state.method != LassoMethod::automatic && !is_exact(state.method);
  if (is_iterating && !has_handed_back_ && can_run(state.method, state) && work_left(state) > 0)
    return state.method;
  has_handed_back_ = has_handed_back_ || (is_iterating && exact_work < kInfinite);
  if (exact_work < (has_handed_back_ ? kInfinite : kSmallWork)) return exact;
  const auto [other_work, other] =
      cheaper(LassoMethod::coordinate, LassoMethod::gradient, state, lambdas_left_);
  if (other_work < exact_work) return other;
  return exact_work < kInfinite ? std::optional(exact) : std::nullopt;
}

}  // namespace infimum::l1
