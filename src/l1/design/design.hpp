#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "infimum/matrix.hpp"
#include "l1/l1_context.hpp"
#include "l1/vectors.hpp"
#include "linalg/dense/dense_matrix.hpp"

namespace infimum::l1 {

/// The matrix of a problem, of which this rank touches only its own rows. Products take and give
/// whole vectors, so all ranks call them together.
class Design {
 public:
  Design(Index rows, Index cols, const L1Context& context)
      : context_(context),
        rows_(rows),
        cols_(cols),
        own_(Range{0, rows}.part(context.cluster().rank(), context.cluster().size())) {}
  virtual ~Design() = default;

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index cols() const { return cols_; }
  [[nodiscard]] Range own_rows() const { return own_; }
  [[nodiscard]] const L1Context& context() const { return context_; }

  [[nodiscard]] virtual Vector multiply(In x) const = 0;
  [[nodiscard]] virtual Vector multiply_transposed(In y) const = 0;
  /// This rank's rows of some columns, which come in increasing order.
  virtual void read_columns(std::span<const Index> columns, const linalg::DenseView& out) const = 0;
  /// About how many multiplications a product takes.
  [[nodiscard]] virtual double work() const = 0;

 private:
  const L1Context& context_;
  Index rows_;
  Index cols_;
  Range own_;
};

/// Puts the ranks' parts of a column together.
[[nodiscard]] Vector whole_column(const Design& a, In own_part);

/// Stands for a column of ones in a list of columns.
inline constexpr Index kIntercept = -1;

/// Calls visit(j, whole column j) on all ranks, in the order of the list. Throws Halt.
void for_each_column(const Design& a, std::span<const Index> columns,
                     const std::function<void(Index, In)>& visit);

/// The places of the nonzeros.
[[nodiscard]] std::vector<Index> support_of(In x);

/// Squared norms.
struct LineNorms {
  Vector rows;
  Vector cols;
};

/// A matrix as the caller gave it.
class GivenDesign : public Design {
 public:
  using Design::Design;

  /// The norms of A - 1 centresᵀ; `centres` may be empty.
  [[nodiscard]] virtual LineNorms line_norms(In centres) const = 0;
  /// The squared norms of the columns of diag(scales) (A - 1 centresᵀ); either may be empty.
  [[nodiscard]] virtual Vector column_squares(In centres, In scales) const;
  /// multiply(), which may be quicker for an x with few nonzeros.
  [[nodiscard]] virtual Vector multiply_support(In x) const { return multiply(x); }
  /// All columns of some of this rank's rows. An operator takes a product for each column, on all
  /// ranks together.
  virtual void read_row_block(Range rows, const linalg::DenseView& out) const;
  /// The whole matrix, if it lies in memory as columns of doubles. It must not be written to.
  [[nodiscard]] virtual std::optional<linalg::DenseView> in_place() const { return std::nullopt; }
  /// False if line_norms() takes as long as many products.
  [[nodiscard]] virtual bool has_quick_norms() const { return true; }
  [[nodiscard]] virtual bool is_single_precision() const { return false; }
};

/// Throws InputError for a matrix that is empty, or if b does not fit it.
void require_fitting_shape(Index rows, Index cols, Index rows_of_b);

/// Throws InputError for a matrix that is empty or inconsistent, or if `b` does not fit it.
[[nodiscard]] std::unique_ptr<GivenDesign> make_design(const Matrix& a, Index rows_of_b,
                                                       const L1Context& context);

/// Exact norms if they are quick or `must_be_exact`, and otherwise their estimated mean. Throws
/// InputError, naming the entry, for a number that is not finite.
[[nodiscard]] LineNorms checked_norms(const GivenDesign& a, In centres, bool must_be_exact);

/// The same for column_squares().
[[nodiscard]] Vector checked_column_squares(const GivenDesign& a, In centres, In scales,
                                            bool must_be_exact);

/// Throws InputError for a number that is not finite. Returns a power of two near the largest.
double checked_scale(In values, std::string_view name);

}  // namespace infimum::l1
