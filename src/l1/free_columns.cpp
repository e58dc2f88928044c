#include "l1/free_columns.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

/// A column with less than this share of its norm outside the basis depends on it.
constexpr double kDependentShare = 1e-11;
constexpr Index kBatch = 64;

}  // namespace

FreeColumns::FreeColumns(const Design& a, bool intercept, const std::vector<Index>& columns) {
  if (intercept) take(kIntercept, Vector(a.rows(), 1.0));
  const auto count = static_cast<Index>(columns.size());
  for (Index first = 0; first < count && std::ssize(basis_) < a.rows(); first += kBatch) {
    a.job().checkpoint();
    const linalg::DenseMatrix batch(a.own_rows().size, std::min(kBatch, count - first));
    a.read_columns(std::span(columns).subspan(first, batch.view().cols), batch.view());
    for (Index k = 0; k < batch.view().cols; ++k)
      take(columns[first + k], whole_column(a, batch.view().column(k)));
  }
}

Vector FreeColumns::split(Out y) const {
  Vector parts(basis_.size());
  for (int pass = 0; pass < 2; ++pass) {  // The second removes the rounding errors of the first.
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      const double part = dot(basis_[k], y);
      add(y, -part, basis_[k]);
      parts[k] += part;
    }
  }
  return parts;
}

void FreeColumns::take(Index column, Vector entries) {
  const double size = norm(entries);
  Vector parts = split(entries);
  const double rest = norm(entries);
  if (rest <= kDependentShare * size) return;
  parts.push_back(rest);
  basis_.push_back(times(1 / rest, entries));
  upper_.push_back(std::move(parts));
  taken_.push_back(column);
}

void FreeColumns::project_out(Out y) const {
  split(y);
}

void FreeColumns::add_fit(In residual, Out x, double& intercept) const {
  Vector rest(residual.begin(), residual.end());
  Vector parts = split(rest);
  for (std::size_t k = parts.size(); k-- > 0;) {
    const double coefficient = parts[k] / upper_[k][k];
    add(Out(parts).first(k), -coefficient, upper_[k]);
    (taken_[k] == kIntercept ? intercept : x[taken_[k]]) += coefficient;
  }
}

}  // namespace infimum::l1
