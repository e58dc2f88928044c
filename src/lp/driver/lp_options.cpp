#include "infimum/lp_options.hpp"

#include "base/option_ranges.hpp"

namespace infimum {

void validate(const LpOptions& options) {
  require_options_in_range(options);
}

}  // namespace infimum
