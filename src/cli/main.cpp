#include "cli/ampl.hpp"
#include "cli/command.hpp"
#include "cli/ranks.hpp"
#include "cli/signals.hpp"

int main(int argc, char** argv) {
  using namespace infimum::cli;
  install_signal_handlers();
  return run_guarded(ExitCode::bad_input, [&] {
    if (const std::vector<std::string> words(argv + 1, argv + argc); is_ampl_call(words))
      return run_ampl_call(words);
    return run_command_line(
        {solve_command(), batch_command(), explain_command(), verify_command(), convert_command(),
         bp_command(), lasso_command(), sim_fit_command(), sim_predict_command(),
         sim_export_command(), gram_command(), sdp_command(), sdp_spectrum_command(),
         device_serve_command(), device_test_command()},
        argc, argv);
  });
}
