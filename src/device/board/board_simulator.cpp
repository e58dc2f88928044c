#include "device/board/board_simulator.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <set>
#include <thread>

#include "base/module.hpp"
#include "infimum/error.hpp"

namespace infimum::device {
namespace {

namespace fs = std::filesystem;

/// Where the build leaves the modules, and the sources that it was made from; empty without
/// Verilator.
constexpr std::string_view kModuleFolder = INFIMUM_CHIP_FOLDER;
constexpr std::string_view kSourceFolder = INFIMUM_SOURCE_FOLDER;

void require_board_name(const std::string& name) {
  std::set<std::string> names;
  std::error_code error;
  for (const auto& file :
       fs::directory_iterator(fs::path(kSourceFolder) / "tools/board/boards", error)) {
    std::string own = file.path().stem();
    std::ranges::replace(own, '_', '-');
    if (file.path().extension() == ".py" && !own.starts_with('-')) names.insert(own);
  }
  if (kModuleFolder.empty() || names.empty()) {
    throw InputError(
        "a simulated board is built from infimum's sources, with Verilator; run make in a "
        "checkout, and use its build/infimum");
  }
  if (!names.contains(name))
    throw InputError(fmt::format("the boards are {}, not '{}'", fmt::join(names, ", "), name));
}

/// Runs `make board`, with its output on stderr. False if it was stopped.
bool build_board(const std::string& name, const StopToken& stop) {
  std::vector<std::string> words{"make",
                                 "--no-print-directory",
                                 "-C",
                                 std::string(kSourceFolder),
                                 "board",
                                 "BOARD=" + name,
                                 fmt::format("BUILD={}", kModuleFolder)};
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, "make", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = -1;
  while (error == 0 && waitpid(child, &status, WNOHANG) == 0) {
    if (stop.stop_requested()) kill(child, SIGTERM);
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  if (stop.stop_requested()) return false;
  if (status != 0) throw InputError(fmt::format("make board BOARD={} has failed", name));
  return true;
}

}  // namespace

std::unique_ptr<BoardSimulator> make_board_simulator(const std::string& name,
                                                     const StopToken& stop) {
  require_board_name(name);
  const std::string module = fmt::format("{}/libinfimum_board_{}.so", kModuleFolder, name);
  if (!fs::exists(module) && !build_board(name, stop)) return nullptr;
  void* entry = find_in_module(module, "infimum_make_board", "the simulated board");
  return std::unique_ptr<BoardSimulator>(reinterpret_cast<decltype(&infimum_make_board)>(entry)());
}

}  // namespace infimum::device
