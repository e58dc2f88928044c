#include "infimum/lp_options.hpp"

#include "base/option_ranges.hpp"
#include "infimum/error.hpp"
#include "lp/driver/method_choice.hpp"

namespace infimum {

void validate(const LpOptions& options) {
  require_options_in_range(options);
  const bool is_pdhg = options.method == LpMethod::pdhg;
  if (lp::is_opencl(options) && !is_pdhg && options.method != LpMethod::automatic)
    throw InputError("only the method pdhg runs on OpenCL devices");
  if (is_pdhg && options.device != "cpu" && !lp::is_opencl(options))
    throw InputError("the method pdhg runs on the device cpu or opencl, not '" + options.device +
                     "'");
  if (options.cluster != nullptr && options.cluster->size() > 1 &&
      (!is_pdhg || options.device != "cpu"))
    throw InputError("several ranks can share only the method pdhg, on the device cpu");
}

}  // namespace infimum
