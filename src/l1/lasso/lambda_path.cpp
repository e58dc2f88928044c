#include "l1/lasso/lambda_path.hpp"

#include "base/option_ranges.hpp"

namespace infimum::l1 {

Index checked_count(const Lambdas& lambdas, const LassoOptions& options) {
  require_options_in_range(options);
  if (const In* given = std::get_if<In>(&lambdas)) {
    for (const double lambda : *given) {
      if (lambda >= 0 && lambda < kInfinite) continue;
      throw InputError(fmt::format("lambda is {}, but must be finite, and 0 or more", lambda));
    }
    return static_cast<Index>(given->size());
  }
  constexpr Index kLongestPath = 100000;
  const Index count = std::get<Index>(lambdas);
  if (count < 1 || count > kLongestPath) {
    throw InputError(
        fmt::format("a path has {} lambdas, but must have between 1 and {}", count, kLongestPath));
  }
  if (options.l1_ratio == 0) {
    throw InputError(
        "with an l1 ratio of 0 no lambda makes x zero, so a path has no start; give the lambdas");
  }
  return count;
}

}  // namespace infimum::l1
