#include "diagnosis/trials.hpp"

#include "lp/model/conditions.hpp"
#include "mip/driver/driver.hpp"

namespace infimum::diagnosis {

lp::DriverResult Trials::solve(const LinearProgram& lp, LpOptions options, const Basis* start) {
  options.time_limit = std::max(options_.time_limit - monitor_.seconds(), 0.0);
  options.start.clear();
  options.debug_solution.clear();
  Control control{.stop = control_.stop, .progress_interval = control_.progress_interval};
  if (control_.on_progress) {
    control.on_progress = [this](const Progress&) {
      if (monitor_.progress_due()) monitor_.report({.phase = phase_});
    };
  }
  Monitor monitor(options, control);
  lp::DriverResult driven = !options.relax && lp::is_discrete(lp)
                                ? lp::DriverResult{mip::solve(lp, start, options, control)}
                                : lp::drive(lp, start, options, monitor);
  monitor_.count_iterations(driven.result.iterations);
  return driven;
}

}  // namespace infimum::diagnosis
