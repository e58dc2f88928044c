#include "lp/exact/proof.hpp"

#include <string_view>
#include <utility>

namespace infimum::lp::exact {
namespace {

class Prover {
 public:
  Prover(const LinearProgram& lp, const Program& program, Effort& effort)
      : lp_(lp), program_(program), effort_(effort) {}

  Proof run(const Answer& answer) && {
    if (answer.status == Status::infeasible) {
      check_farkas_ray(answer.duals);
      return std::move(proof_);
    }
    check_point(answer.point);
    if (answer.status == Status::optimal) {
      check_duals(answer.duals);
    } else {
      check_ray(answer.ray);
    }
    return std::move(proof_);
  }

 private:
  void fail(std::string_view why) {
    if (proof_.failure.empty()) proof_.failure = why;
  }
  void fail(Index v, std::string_view fault) {
    if (!proof_.failure.empty()) return;
    fail((v < lp_.cols() ? "column " + lp_.col_name(v) : "row " + lp_.row_name(v - lp_.cols())) +
         " " + std::string(fault));
  }

  /// (x, Ax).
  [[nodiscard]] FractionVector with_activities(const FractionVector& x) const {
    FractionVector values{{x.entries.begin(), x.entries.begin() + program_.cols}, x.shared};
    std::vector<Fraction> negated(program_.rows);
    for (Index j = 0; j < program_.cols; ++j) {
      program_.matrix.subtract_column(j, x.entries[j], negated, effort_);
    }
    for (Index i = 0; i < program_.rows; ++i) {
      negated[i].divide(-program_.row_factor(i));
      values.entries.push_back(std::move(negated[i]));
    }
    return values;
  }

  void find_reduced_costs(const FractionVector& duals, bool with_costs) {
    proof_.reduced = {std::vector<Fraction>(program_.variables()), duals.shared};
    for (Index v = 0; v < program_.variables(); ++v) {
      Fraction& reduced = proof_.reduced.entries[v];
      if (with_costs) reduced.add_product(duals.shared, program_.cost[v]);
      program_.matrix.subtract_dot(v, duals.entries, reduced, effort_);
    }
  }

  /// total += a × b.
  static void accumulate(Fraction& total, const Fraction& a, const Fraction& b) {
    if (a.sign() == 0 || b.sign() == 0) return;
    total.add_product(a.numerator(), Fraction(b.numerator(), a.denominator() * b.denominator()));
  }

  /// cost·x, times the shared denominator of x.
  [[nodiscard]] Fraction cost_of(const FractionVector& x) const {
    Fraction total;
    for (Index j = 0; j < program_.cols; ++j) {
      accumulate(total, program_.cost[j], x.entries[j]);
      effort_.spend(total.size());
    }
    return total;
  }

  [[nodiscard]] const Bound& bound_ahead(Index v, int direction) const {
    return direction > 0 ? program_.upper[v] : program_.lower[v];
  }

  void check_point(const FractionVector& x) {
    proof_.values = with_activities(x);
    for (Index v = 0; v < program_.variables(); ++v) {
      for (const int side : {-1, 1}) {
        const Bound& bound = bound_ahead(v, side);
        if (!bound || proof_.values.compare(v, *bound) != side) continue;
        fail(v, side < 0 ? "is below its lower bound" : "is above its upper bound");
      }
    }
    Fraction objective = cost_of(x);
    objective.add_product(x.shared, program_.offset);
    proof_.objective = program_.sense * objective.over(x.shared);
  }

  /// Complementary slackness: each variable is on the bound that its reduced cost points at.
  void check_duals(const FractionVector& duals) {
    find_reduced_costs(duals, true);
    for (Index v = 0; v < program_.variables(); ++v) {
      const int sign = proof_.reduced.entries[v].sign();
      if (sign == 0) continue;
      const Bound& bound = bound_ahead(v, -sign);
      if (!bound) {
        fail(v, "has a dual of the wrong sign");
      } else if (proof_.values.compare(v, *bound) != 0) {
        fail(v, "has a dual, but is not on that bound");
      }
    }
  }

  void check_farkas_ray(const FractionVector& ray) {
    find_reduced_costs(ray, false);
    if (program_.has_crossed_bounds()) return;
    Fraction least;
    for (Index v = 0; v < program_.variables(); ++v) {
      const Fraction& weight = proof_.reduced.entries[v];
      if (weight.sign() == 0) continue;
      const Bound& bound = bound_ahead(v, -weight.sign());
      if (!bound) return fail(v, "needs a bound that it lacks for the ray to hold");
      accumulate(least, *bound, weight);
    }
    if (least.sign() <= 0) fail("the ray does not prove infeasibility");
  }

  void check_ray(const FractionVector& ray) {
    const FractionVector direction = with_activities(ray);
    for (Index v = 0; v < program_.variables(); ++v) {
      const int sign = direction.entries[v].sign();
      if (sign != 0 && bound_ahead(v, sign)) fail(v, "meets a bound along the ray");
    }
    if (cost_of(ray).sign() >= 0) fail("the ray does not improve the objective");
  }

  const LinearProgram& lp_;
  const Program& program_;
  Effort& effort_;
  Proof proof_;
};

}  // namespace

Proof prove(const LinearProgram& lp, const Program& program, const Answer& answer, Effort& effort) {
  return Prover(lp, program, effort).run(answer);
}

}  // namespace infimum::lp::exact
