#include "infimum/implicit_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "infimum/error.hpp"

namespace infimum {
namespace {

void validate_part(const SparseMatrix& m, char name, Index rows, Index cols) {
  if (m.rows != rows || m.cols != cols) {
    throw InputError(fmt::format("the model's {} is {} x {}, but must be {} x {}", name, m.rows,
                                 m.cols, rows, cols));
  }
  if (!has_valid_indices(m)) {
    throw InputError(fmt::format("the model's {} has indices that do not fit it", name));
  }
  if (!std::ranges::all_of(m.value, [](double value) { return std::isfinite(value); })) {
    throw InputError(fmt::format("the model's {} has an entry that is NaN or infinite", name));
  }
}

}  // namespace

void validate(const ImplicitModel& model) {
  if (model.states() < 0 || model.b.cols < 2 || model.outputs() < 1 ||
      std::int64_t{model.states()} + std::max(model.b.cols, model.outputs()) >
          std::numeric_limits<Index>::max()) {
    throw InputError("a model needs an input and an output, and fewer than 2^31 units");
  }
  validate_part(model.a, 'A', model.states(), model.states());
  validate_part(model.b, 'B', model.states(), model.b.cols);
  validate_part(model.c, 'C', model.outputs(), model.states());
  validate_part(model.d, 'D', model.outputs(), model.b.cols);
  if (static_cast<std::size_t>(model.activation) >= kActivationNames.size() ||
      static_cast<std::size_t>(model.output) >= kOutputFunctionNames.size() ||
      !(model.negative_slope >= 0 && model.negative_slope <= 1)) {
    throw InputError("the model's activation is unknown, or its slope is not between 0 and 1");
  }
  const Index listed = model.activation == Activation::mixed ? model.states() : 0;
  if (std::ssize(model.activations) != listed ||
      std::ranges::any_of(model.activations, [](Activation activation) {
        return activation < Activation::relu || activation >= Activation::mixed;
      })) {
    throw InputError(
        "the model must list a plain activation for each state if it is mixed, and none otherwise");
  }
}

double infinity_norm(const SparseMatrix& matrix) {
  std::vector<double> sums(matrix.rows);
  for (Index k = 0; k < matrix.nonzeros(); ++k) sums[matrix.index[k]] += std::abs(matrix.value[k]);
  return sums.empty() ? 0 : std::ranges::max(sums);
}

WellPosedness require_well_posed(const ImplicitModel& model) {
  const SparseMatrix& a = model.a;
  WellPosedness proofs{true, infinity_norm(a)};
  for (Index col = 0; col < a.cols; ++col) {
    for (Index k = a.start[col]; k < a.start[col + 1]; ++k)
      proofs.is_triangular = proofs.is_triangular && a.index[k] > col;
  }
  if (proofs.is_triangular || proofs.is_contraction()) return proofs;
  throw InputError(
      fmt::format("the model is not well posed: A is not strictly lower triangular, so its "
                  "infinity norm must be below 1, but it is {:.6g}",
                  proofs.norm));
}

}  // namespace infimum
