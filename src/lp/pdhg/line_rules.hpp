// What the method does to one line, outside its inner loop. This is both C++ and OpenCL C, so that
// the processor and a device follow the same formulas.
#pragma once

#include <cmath>
#include <string_view>

/// Compiles the code, and also keeps its text.
#define INFIMUM_CODE_AND_TEXT(name, ...) \
  __VA_ARGS__                            \
  inline constexpr std::string_view name = #__VA_ARGS__;

namespace infimum::lp::pdhg {

// OpenCL has these built in. The library's fmin and fmax are slow calls, as they must pass over
// NaN.
using std::fabs;
inline double min(double a, double b) {
  return b < a ? b : a;
}
inline double max(double a, double b) {
  return b > a ? b : a;
}

// NOLINTBEGIN(modernize-*, performance-enum-size): it is also C.
INFIMUM_CODE_AND_TEXT(
    kLineRules,

    /// The sums over a side's lines come first, and then the maxima.
    enum Figure{kStepSquares,      ///< Of the next step, in the scaled norm.
                kDistanceSquares,  ///< From the anchor.
                kInteraction,      ///< dy · A dx.
                kObjective,
                kGap,            ///< As the check measures it.
                kPrimalRayCost,  ///< Of dx.
                kDualRayGain,    ///< The Farkas margin of dy.
                kPrimalResidual, kDualResidual, kPrimalRayError, kDualRayError, kFigures,
                kSums = kPrimalResidual};

    /// For a column: x and its reduced cost. For a row: its activity and y.
    struct Line {
      double value;
      double dual;
      double value_step;
      double dual_step;
      double lower;
      double upper;
      double cost;
    };

    static inline double next_primal(double x, double step, double reduced_cost, double lower,
                                     double upper) {
      return min(max(x - step * reduced_cost, lower), upper);
    }

    static inline double next_dual(double y, double step, double activity, double lower,
                                   double upper) {
      return max(y + step * (lower - activity), 0.0) + min(y + step * (upper - activity), 0.0);
    }

    static inline double anchored(double reflected, double anchor, double share) {
      return anchor + share * (reflected - anchor);
    }

    /// The products are those that backend.hpp lists.
    static inline double next_value(bool is_row, struct Line v, double z, double step,
                                    double product, double other_product) {
      return is_row ? next_dual(z, step, product + other_product, v.lower, v.upper)
                    : next_primal(z, step, v.cost - other_product, v.lower, v.upper);
    }

    static inline struct Line at_next(bool is_row, struct Line v, double next, double step,
                                      double product, double other_product) {
      v.value = is_row ? product : next;
      v.dual = is_row ? next : v.cost - product;
      v.value_step = is_row ? other_product : step;
      v.dual_step = is_row ? step : other_product - product;
      return v;
    }

    static inline double merge_figure(int figure, double a, double b) {
      return figure < kSums ? a + b : max(a, b);
    }

    static inline void tally_motion(double step, double distance, double length, double* tally) {
      const double inverse = 1 / length;
      tally[kStepSquares] += step * step * inverse;
      tally[kDistanceSquares] += distance * distance * inverse;
    }

    static inline void tally_line(struct Line v, double* tally) {
      const double inside = min(max(v.value, v.lower), v.upper);
      tally[kPrimalResidual] =
          max(tally[kPrimalResidual], fabs(v.value - inside) / (1 + fabs(inside)));
      const double distance = fabs(v.value - (v.dual > 0 ? v.lower : v.upper));
      tally[kGap] += fabs(v.dual) * (distance < HUGE_VAL ? distance : 1 + fabs(v.value));
      tally[kDualResidual] =
          max(tally[kDualResidual], (distance < HUGE_VAL ? 0 : fabs(v.dual)) / (1 + fabs(v.cost)));
      tally[kObjective] += v.cost * v.value;
      tally[kInteraction] += v.value_step * v.dual_step;

      const double met = fabs(v.value_step > 0 ? v.upper : v.lower);
      tally[kPrimalRayCost] += v.cost * v.value_step;
      tally[kPrimalRayError] = max(tally[kPrimalRayError], met < HUGE_VAL ? fabs(v.value_step) : 0);
      const double held = v.dual_step > 0 ? v.lower : v.upper;
      tally[kDualRayGain] += v.dual_step * (fabs(held) < HUGE_VAL ? held : 0);
      tally[kDualRayError] =
          max(tally[kDualRayError], fabs(held) < HUGE_VAL ? 0 : fabs(v.dual_step));
    })
// NOLINTEND(modernize-*, performance-enum-size)

}  // namespace infimum::lp::pdhg
