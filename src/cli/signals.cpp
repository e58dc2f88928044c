#include "cli/signals.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <charconv>
#include <chrono>
#include <climits>
#include <csignal>
#include <cstring>
#include <utility>

#include "cli/command.hpp"

namespace infimum::cli {
namespace {

using Clock = std::chrono::steady_clock;

/// timeout(1) signals both the process and its group. So close a pair is one request.
constexpr std::chrono::milliseconds kEchoWindow{100};

StopToken token;
std::atomic<Clock::time_point> first_signal{Clock::time_point{}};
std::atomic<const char*> pending_exit_message{nullptr};
std::atomic<bool> outlasts_sigterm{false};

/// How formats::OutputFile starts the name of a file that is still being written.
std::string unfinished_prefix;

/// Finds those files among the open descriptors, by calls that are safe in a signal handler.
void remove_unfinished_files() {
  constexpr int kDescriptors = 1024;
  constexpr std::string_view kFolder = "/proc/self/fd/";
  for (int descriptor = STDERR_FILENO + 1; descriptor < kDescriptors; ++descriptor) {
    if (fcntl(descriptor, F_GETFD) < 0) continue;
    std::array<char, 32> link{};
    std::to_chars(link.data() + kFolder.copy(link.data(), kFolder.size()), &link.back(),
                  descriptor);
    std::array<char, PATH_MAX> path{};
    if (readlink(link.data(), path.data(), path.size() - 1) < 0) continue;
    const std::string_view name = path.data();
    if (name.substr(name.rfind('/') + 1).starts_with(unfinished_prefix)) unlink(path.data());
  }
}

[[noreturn]] void exit_unanswered(const char* exit_message) {
  remove_unfinished_files();
  [[maybe_unused]] const auto written =
      write(STDOUT_FILENO, exit_message, std::strlen(exit_message));
  _exit(static_cast<int>(ExitCode::unanswered));
}

void on_signal(int signal) {
  if (const char* exit_message = pending_exit_message.exchange(nullptr))
    exit_unanswered(exit_message);
  const Clock::time_point now = Clock::now();
  Clock::time_point first{};
  if (first_signal.compare_exchange_strong(first, now)) {
    token.request_stop();
  } else if (now - first > kEchoWindow && !(signal == SIGTERM && outlasts_sigterm)) {
    exit_unanswered("");
  }
}

}  // namespace

void install_signal_handlers() {
  unfinished_prefix = ".infimum-" + std::to_string(getpid()) + "-";
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A closed pipe or a file-size limit then fails the write, which is reported like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void outlast_sigterm() {
  outlasts_sigterm = true;
}

const StopToken& stop_token() {
  return token;
}

ExitOnSignal::ExitOnSignal(std::string exit_message) : exit_message_(std::move(exit_message)) {
  pending_exit_message = exit_message_.c_str();
  if (token.stop_requested()) on_signal(SIGINT);
}

ExitOnSignal::~ExitOnSignal() {
  pending_exit_message = nullptr;
}

}  // namespace infimum::cli
