#include <exception>
#include <new>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"

int main(int argc, char** argv) {
  using namespace infimum::cli;
  install_signal_handlers();
  try {
    return static_cast<int>(
        run_command_line({solve_command(), verify_command(), convert_command()}, argc, argv));
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return static_cast<int>(ExitCode::bad_input);
}
