#include "l1/lasso/free_columns.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

/// Only some columns are held at once, so each round admits those with at least this share of their
/// norm outside the basis. Below the last, that share is mostly rounding.
constexpr std::array kLeastShares{1e-3, 1e-8, 1e-14};
constexpr std::size_t kFewestCandidates = 64;

}  // namespace

FreeColumns::FreeColumns(const Design& a, bool intercept, const std::vector<Index>& columns,
                         In constant) {
  if (intercept) {
    Vector column = constant.empty() ? Vector(a.rows(), 1.0) : times(1, constant);
    const double size = norm(column);
    take({kIntercept, size, std::move(column), {}});
  }
  const std::size_t most_held = std::max(kFewestCandidates, 2 * static_cast<std::size_t>(a.rows()));
  std::vector<Index> waiting = columns;
  for (const double least_share : kLeastShares) {
    std::vector<Index> deferred;
    // Neighbours are often alike, so each batch is spread over all the columns.
    const std::size_t batches = (waiting.size() + most_held - 1) / most_held;
    for (std::size_t first = 0; first < batches && std::ssize(basis_) < a.rows(); ++first) {
      std::vector<Index> batch;
      for (std::size_t k = first; k < waiting.size(); k += batches) batch.push_back(waiting[k]);
      take_best(a, batch, least_share, deferred);
    }
    waiting = std::move(deferred);
  }
  std::vector<Index> taken = order_;
  std::ranges::sort(taken);
  std::ranges::set_difference(columns, taken, std::back_inserter(order_));
  if (order_.size() > basis_.size() && std::ssize(basis_) < a.rows()) condition_ = kInfinite;
}

void FreeColumns::take_best(const Design& a, std::span<const Index> columns, double least_share,
                            std::vector<Index>& deferred) {
  std::vector<Candidate> held;
  for_each_column(a, columns, [&](Index j, In column) {
    held.push_back({j, norm(column), {column.begin(), column.end()}, {}});
  });
  Vector shares(held.size());
  while (!held.empty() && std::ssize(basis_) < a.rows()) {
    a.context().halt_together();
    shares.clear();
    for (Candidate& candidate : held) {
      orthogonalise(candidate.rest, candidate.parts, candidate.parts.size());
      shares.push_back(candidate.size > 0 ? norm(candidate.rest) / candidate.size : 0);
    }
    const auto best = std::ranges::max_element(shares) - shares.begin();
    if (!(shares[best] > least_share)) break;
    take(std::move(held[best]));
    held.erase(held.begin() + best);
  }
  for (std::size_t k = 0; k < held.size(); ++k) {
    if (shares[k] > kLeastShares.back()) deferred.push_back(held[k].column);
  }
}

void FreeColumns::orthogonalise(Out rest, Vector& parts, std::size_t first) const {
  parts.resize(basis_.size());
  for (std::size_t k = first; k < basis_.size(); ++k) {
    const double part = dot(basis_[k], rest);
    add(rest, -part, basis_[k]);
    parts[k] += part;
  }
}

Vector FreeColumns::coefficients_of(Vector parts) const {
  for (std::size_t k = parts.size(); k-- > 0;) {
    parts[k] /= upper_[k][k];
    add(Out(parts).first(k), -parts[k], upper_[k]);
  }
  return parts;
}

void FreeColumns::take(Candidate candidate) {
  orthogonalise(candidate.rest, candidate.parts);  // Removes the rounding errors of the first pass.
  const double length = norm(candidate.rest);
  // The new column of R⁻¹ is (−coefficients, 1) / length.
  Vector inverse = coefficients_of(candidate.parts);
  for (std::size_t k = 0; k < inverse.size(); ++k) inverse[k] *= sizes_[k] / length;
  condition_ = std::hypot(condition_, norm(inverse), candidate.size / length);
  candidate.parts.push_back(length);
  basis_.push_back(times(1 / length, candidate.rest));
  upper_.push_back(std::move(candidate.parts));
  sizes_.push_back(candidate.size);
  order_.push_back(candidate.column);
}

void FreeColumns::project_out(Out y) const {
  Vector parts;
  for (int pass = 0; pass < 2; ++pass) orthogonalise(y, parts);
}

void FreeColumns::add_fit(In residual, Out x, double& intercept) const {
  Vector rest(residual.begin(), residual.end());
  Vector parts;
  for (int pass = 0; pass < 2; ++pass) orthogonalise(rest, parts);
  const Vector coefficients = coefficients_of(std::move(parts));
  for (std::size_t k = 0; k < coefficients.size(); ++k)
    (order_[k] == kIntercept ? intercept : x[order_[k]]) += coefficients[k];
}

}  // namespace infimum::l1
