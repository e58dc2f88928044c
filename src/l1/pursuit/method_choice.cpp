#include "l1/pursuit/method_choice.hpp"

#include "infimum/error.hpp"
#include "l1/design/dense_design.hpp"
#include "l1/pursuit/split_program.hpp"

namespace infimum::l1 {
namespace {

/// A matrix with this many entries, zeros included, is cheap to read and factor whatever its kind.
constexpr double kSmallEntries = 1 << 18;
/// A dense linear program may have this many entries, and each nonzero takes about these bytes.
constexpr double kMostProgramEntries = 1 << 21;
constexpr double kProgramBytesPerNonzero = 400;
/// With no more nonzeros in a column, on average, A is like a graph. Its bases have sparse factors,
/// and gradient steps cross it one edge at a time.
constexpr double kGraphLikeLength = 3;

double entries_of(const Design& a) {
  return static_cast<double>(a.rows()) * a.cols();
}

bool suits_linear_program(const PursuitProblem& p) {
  if (!is_linear_program(p) || p.matrix.given().is_single_precision()) return false;
  const SparseMatrix* sparse = p.matrix.sparse();
  const double nonzeros = sparse != nullptr ? sparse->nonzeros() : entries_of(p.a);
  return (sparse != nullptr || nonzeros <= kMostProgramEntries) &&
         kProgramBytesPerNonzero * nonzeros <= p.context.memory() && nonzeros < 1 << 30;
}

void require_able(const PursuitProblem& p, PursuitMethod method) {
  if (method == PursuitMethod::working_set && !p.penalty.is_weighted_norm()) {
    throw InputError(
        "the method working-set takes one real signal, and no weight of 0; use auto instead");
  }
  if (method == PursuitMethod::lp && !is_linear_program(p))
    throw InputError("the method lp takes one real signal on one rank, and no sigma");
}

}  // namespace

std::vector<PursuitMethod> methods_for(const PursuitProblem& p) {
  require_able(p, p.options.method);
  if (p.options.method != PursuitMethod::automatic) return {p.options.method};
  const GivenDesign& given = p.matrix.given();
  const bool is_small = entries_of(given) <= kSmallEntries;
  const bool has_cheap_columns = is_small || dynamic_cast<const DenseDesign*>(&given) != nullptr;
  const PursuitMethod first =
      has_cheap_columns && p.penalty.is_weighted_norm() && !given.is_single_precision()
          ? PursuitMethod::working_set
          : PursuitMethod::gradient;
  if (!suits_linear_program(p)) return {first, PursuitMethod::admm};
  const SparseMatrix* sparse = p.matrix.sparse();
  if (!is_small && sparse != nullptr && sparse->nonzeros() <= kGraphLikeLength * sparse->cols)
    return {PursuitMethod::lp, first, PursuitMethod::admm};
  return {first, PursuitMethod::lp, PursuitMethod::admm};
}

}  // namespace infimum::l1
