// SIGINT and SIGTERM. The first sets the stop token, so that a solve hands back its last point.
// A second one ends the process at once, unless outlast_sigterm() says otherwise.
#pragma once

#include <string>

#include "infimum/control.hpp"

namespace infimum::cli {

void install_signal_handlers();

/// From now on, SIGTERM only ever sets the stop token. Batch systems and launchers repeat it, and
/// must not cut short the saving of a checkpoint. A second Ctrl-C still ends the process.
void outlast_sigterm();

[[nodiscard]] const StopToken& stop_token();

/// Marks a phase with nothing worth keeping, such as reading. While it lives, the first signal
/// prints `farewell` and exits with code 1, even from a read that is blocked on a pipe.
class ExitOnSignal {
 public:
  explicit ExitOnSignal(std::string exit_message);
  ExitOnSignal(const ExitOnSignal&) = delete;
  ExitOnSignal& operator=(const ExitOnSignal&) = delete;
  ~ExitOnSignal();

 private:
  std::string exit_message_;
};

}  // namespace infimum::cli
