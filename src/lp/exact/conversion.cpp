#include "lp/exact/conversion.hpp"

#include <cmath>
#include <string>

namespace infimum::lp::exact {
namespace {

class VectorWriter {
 public:
  VectorWriter(bool with_fractions, Effort& effort)
      : with_fractions_(with_fractions), effort_(effort) {}

  void write(const FractionVector& source, Index first, Index count, int sign,
             std::vector<double>& doubles, std::vector<std::string>& fractions) {
    for (Index k = first; k < first + count; ++k) {
      const Fraction& entry = source.entries[k];
      if (entry.sign() == 0) {
        doubles.push_back(0);
        if (with_fractions_) fractions.emplace_back("0/1");
        continue;
      }
      // Rounding needs no lowest terms.
      value_.get_num() = sign * entry.numerator();
      value_.get_den() = entry.denominator() * source.shared;
      doubles.push_back(nearest_double(value_));
      effort_.spend(Effort::kCall * entry.size());
      if (!with_fractions_) continue;
      value_.canonicalize();
      // Many entries have the same long denominator.
      if (value_.get_den() != denominator_) {
        denominator_ = value_.get_den();
        denominator_text_ = "/" + denominator_.get_str();
      }
      fractions.push_back(value_.get_num().get_str() + denominator_text_);
    }
  }

 private:
  bool with_fractions_;
  Effort& effort_;
  Rational value_;
  Integer denominator_;
  std::string denominator_text_;
};

std::optional<FractionVector> read_vector(const LpSolution& solution,
                                          const std::vector<double>& doubles,
                                          std::vector<std::string> ExactSolution::*texts,
                                          Index size) {
  std::vector<Rational> values;
  if (solution.exact) {
    for (const std::string& text : (*solution.exact).*texts) {
      std::optional<Rational> value = parse_rational(text);
      if (!value) return std::nullopt;
      values.push_back(std::move(*value));
    }
  } else {
    for (const double value : doubles) {
      if (!std::isfinite(value)) return std::nullopt;
      values.push_back(shortest_decimal(value));
    }
  }
  if (std::ssize(values) != size) return std::nullopt;
  return with_shared_denominator(values);
}

}  // namespace

std::string fraction_text(const Rational& value) {
  return value.get_num().get_str() + "/" + value.get_den().get_str();
}

LpSolution to_solution(const Program& program, const Answer& answer, const Proof& proof,
                       bool with_fractions, Effort& effort) {
  const Index cols = program.cols;
  const Index rows = program.rows;
  LpSolution solution{.status = answer.status};
  ExactSolution exact;
  VectorWriter writer(with_fractions, effort);
  if (answer.status == Status::infeasible) {
    writer.write(proof.reduced, cols, rows, 1, solution.dual_ray, exact.ray);
  } else {
    solution.objective = nearest_double(proof.objective);
    if (with_fractions) exact.objective = fraction_text(proof.objective);
    writer.write(proof.values, 0, cols, 1, solution.x, exact.x);
    std::vector<std::string> none;
    VectorWriter(false, effort).write(proof.values, cols, rows, 1, solution.row_activity, none);
  }
  if (answer.status == Status::optimal) {
    writer.write(proof.reduced, cols, rows, program.sense, solution.y, exact.y);
    std::vector<std::string> none;
    VectorWriter(false, effort)
        .write(proof.reduced, 0, cols, program.sense, solution.reduced_costs, none);
    solution.basis = answer.basis;
  }
  if (answer.status == Status::unbounded) {
    writer.write(answer.ray, 0, cols, 1, solution.primal_ray, exact.ray);
  }
  if (with_fractions) solution.exact = std::move(exact);
  return solution;
}

std::optional<Answer> to_answer(const Program& program, const LpSolution& solution) {
  Answer answer{.status = solution.status, .basis = solution.basis};
  const auto read = [&](FractionVector& target, const std::vector<double>& doubles, auto texts,
                        Index size) {
    std::optional<FractionVector> values = read_vector(solution, doubles, texts, size);
    if (values) target = std::move(*values);
    return values.has_value();
  };
  const bool is_optimal = solution.status == Status::optimal;
  const bool is_whole =
      solution.status == Status::infeasible
          ? read(answer.duals, solution.dual_ray, &ExactSolution::ray, program.rows)
          : read(answer.point, solution.x, &ExactSolution::x, program.cols) &&
                (is_optimal
                     ? read(answer.duals, solution.y, &ExactSolution::y, program.rows)
                     : read(answer.ray, solution.primal_ray, &ExactSolution::ray, program.cols));
  if (!is_whole) return std::nullopt;
  for (Index i = 0; i < std::ssize(answer.duals.entries); ++i) {
    answer.duals.entries[i].divide(program.row_factor(i) * (is_optimal ? program.sense : 1));
  }
  return answer;
}

}  // namespace infimum::lp::exact
