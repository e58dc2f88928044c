#include "l1/signal/real_form.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"
#include "l1/signal/interleaved_design.hpp"

namespace infimum {
namespace l1 {
namespace {

using Number = ComplexOperator::Number;

class RealFormOperator final : public LinearOperator {
 public:
  RealFormOperator(std::shared_ptr<const ComplexOperator> a, const Widths& widths)
      : a_(std::move(a)), widths_(widths), x_(a_->cols()), y_(a_->rows()) {}

  [[nodiscard]] Index rows() const override { return a_->rows() * widths_.of_b(); }
  [[nodiscard]] Index cols() const override { return a_->cols() * widths_.of_x(); }

  void apply(In x, Out y) const override {
    for (Index signal = 0; signal < widths_.signals; ++signal) {
      gather(x, signal, widths_.x_parts, x_);
      a_->apply(x_, y_);
      scatter(y_, signal, widths_.b_parts, y);
    }
  }

  void apply_transposed(In y, Out x) const override {
    for (Index signal = 0; signal < widths_.signals; ++signal) {
      gather(y, signal, widths_.b_parts, y_);
      a_->apply_adjoint(y_, x_);
      scatter(x_, signal, widths_.x_parts, x);
    }
  }

 private:
  void gather(In all, std::size_t signal, std::size_t parts, std::span<Number> one) const {
    for (std::size_t k = 0; k < one.size(); ++k) {
      const std::size_t at = (k * widths_.signals + signal) * parts;
      one[k] = {all[at], parts == 2 ? all[at + 1] : 0};
    }
  }

  void scatter(std::span<const Number> one, std::size_t signal, std::size_t parts, Out all) const {
    for (std::size_t k = 0; k < one.size(); ++k) {
      const std::size_t at = (k * widths_.signals + signal) * parts;
      all[at] = one[k].real();
      if (parts == 2) all[at + 1] = one[k].imag();
    }
  }

  std::shared_ptr<const ComplexOperator> a_;
  Widths widths_;
  mutable std::vector<Number> x_;
  mutable std::vector<Number> y_;
};

const Matrix& real_part(const SignalMatrix& a) {
  return a.index() == 0 ? std::get<Matrix>(a) : std::get<ComplexMatrix>(a).real;
}

void require_one_shape(std::string_view name, std::pair<Index, Index> real,
                       std::pair<Index, Index> imaginary) {
  if (real == imaginary) return;
  throw InputError(fmt::format("{} has a real part of {} x {}, but an imaginary part of {} x {}",
                               name, real.first, real.second, imaginary.first, imaginary.second));
}

}  // namespace

Widths::Widths(const SignalProblem& problem, bool is_nonnegative)
    : signals(problem.b.cols),
      x_parts(problem.has_complex_x(is_nonnegative) ? 2 : 1),
      b_parts(problem.has_complex_data() ? 2 : 1) {
  if (const auto* a = std::get_if<2>(&problem.a); a != nullptr && !*a)
    throw InputError("A is a null pointer");
  const Index rows = problem.rows();
  const Index cols = problem.cols();
  require_fitting_shape(rows, cols, problem.b.rows);
  if (signals <= 0) throw InputError("b has no columns");
  if (const auto* a = std::get_if<ComplexMatrix>(&problem.a))
    require_one_shape("A", {rows, cols}, {rows_of(a->imaginary), cols_of(a->imaginary)});
  if (const auto& b = problem.imaginary_b)
    require_one_shape("b", {rows, signals}, {b->rows, b->cols});
  constexpr Index kMostNumbers = std::numeric_limits<Index>::max();
  if (1.0 * std::max(rows, cols) * signals * b_parts > kMostNumbers)
    throw InputError(fmt::format("x or b has more than {} real numbers", kMostNumbers));
}

Vector real_form_of_b(const SignalProblem& problem, const Widths& widths) {
  Vector b(static_cast<std::size_t>(problem.b.rows) * widths.of_b());
  const auto place = [&](const DenseArray& array, Index part) {
    for (Index signal = 0; signal < widths.signals; ++signal) {
      const Vector column = array.column(signal);
      checked_scale(column, widths.signals > 1 ? fmt::format("column {} of b", signal + 1) : "b");
      for (std::size_t i = 0; i < column.size(); ++i)
        b[(i * widths.signals + signal) * widths.b_parts + part] = column[i];
    }
  };
  place(problem.b, 0);
  if (problem.imaginary_b) place(*problem.imaginary_b, 1);
  return b;
}

// (R + iI)(u + iv) = (Ru - Iv) + i (Iu + Rv).
std::unique_ptr<GivenDesign> real_form_of_a(const SignalProblem& problem, const Widths& widths,
                                            const L1Context& context) {
  const Index rows = problem.b.rows;
  if (const auto* a = std::get_if<2>(&problem.a)) {
    return make_design(std::make_shared<const RealFormOperator>(*a, widths), rows * widths.of_b(),
                       context);
  }
  std::unique_ptr<GivenDesign> real = make_design(real_part(problem.a), rows, context);
  if (widths.of_b() == 1) return real;
  std::vector<InterleavedDesign::Part> parts;
  const auto add_part = [&](std::unique_ptr<GivenDesign> design, Index turn) {
    auto& terms = parts.emplace_back(InterleavedDesign::Part{std::move(design)}).terms;
    for (Index signal = 0; signal < widths.signals; ++signal) {
      for (Index part = 0; part < widths.x_parts; ++part) {
        terms.push_back({signal * widths.x_parts + part,
                         signal * widths.b_parts + (part + turn) % 2,
                         part + turn == 2 ? -1.0 : 1.0});
      }
    }
  };
  add_part(std::move(real), 0);
  if (const auto* a = std::get_if<ComplexMatrix>(&problem.a))
    add_part(make_design(a->imaginary, rows, context), 1);
  return std::make_unique<InterleavedDesign>(std::move(parts), widths.of_x(), widths.of_b());
}

}  // namespace l1

Index SignalProblem::rows() const {
  return a.index() == 2 ? std::get<2>(a)->rows() : rows_of(l1::real_part(a));
}

Index SignalProblem::cols() const {
  return a.index() == 2 ? std::get<2>(a)->cols() : cols_of(l1::real_part(a));
}

}  // namespace infimum
