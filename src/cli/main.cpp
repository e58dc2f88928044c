#include <exception>
#include <new>

#include "cli/command.hpp"
#include "cli/ranks.hpp"
#include "cli/signals.hpp"

int main(int argc, char** argv) {
  using namespace infimum::cli;
  install_signal_handlers();
  try {
    return static_cast<int>(run_command_line(
        {solve_command(), explain_command(), verify_command(), convert_command(), bp_command(),
         lasso_command(), sim_fit_command(), sim_predict_command(), sim_export_command(),
         gram_command(), sdp_command(), device_serve_command()},
        argc, argv));
  } catch (const std::bad_alloc&) {
    report_failure("out of memory");
  } catch (const std::exception& error) {
    report_failure(error.what());
  }
  return static_cast<int>(ExitCode::bad_input);
}
