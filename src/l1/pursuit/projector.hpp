// The projection of ADMM, onto Ã v = b. With sigma = 0, Ã is A. Otherwise v is x followed by one
// entry for each row, and Ã = [A, -gamma I]: those entries are the residual over gamma.
#pragma once

#include <cstdint>
#include <memory>

#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

class Projector {
 public:
  virtual ~Projector() = default;

  virtual void set_right_hand_side(In b) = 0;
  /// v -= Ãᵀw, for the w that makes Ã v = b.
  virtual void project(Out v) = 0;
  /// The w of the last projection.
  [[nodiscard]] virtual Vector multipliers() const = 0;

  /// True if it is exact to single precision only.
  [[nodiscard]] virtual bool is_rough() const { return false; }
  /// True if the rows are known to be independent, so that every b is consistent.
  [[nodiscard]] virtual bool has_independent_rows() const { return false; }
  [[nodiscard]] virtual std::int64_t bytes_per_pass() const { return 0; }
};

/// By conjugate gradients, for any matrix, in no more memory than a few vectors.
[[nodiscard]] std::unique_ptr<Projector> make_iterative_projector(const Design& a, double gamma);

/// By one pass over orthonormalised rows, which stream from a scratch file if they do not fit in
/// `bytes`. Null if the matrix is not dense, or even the factor of ÃÃᵀ does not fit.
[[nodiscard]] std::unique_ptr<Projector> make_dense_projector(const PursuitMatrix& matrix,
                                                              double gamma, bool may_be_rough,
                                                              double bytes);

}  // namespace infimum::l1
