#include "cli/sdpb/front.hpp"

#include <fmt/core.h>

#include "base/version.hpp"

namespace infimum::cli {

int run_front(const Command& command, int argc, const char* const* argv) {
  return run_guarded(ExitCode::unanswered, [&] {
    join_ranks();
    // Front ends look for the first line.
    const std::string about = fmt::format("SDPB {}\nThis is infimum {}, standing in for SDPB's {}.",
                                          kSdpbVersion, version(), command.name);
    const ExitCode code = run_program(command, about, argc, argv);
    wait_for_ranks();
    return code;
  });
}

void require_flag(bool is_given, std::string_view flag) {
  if (!is_given) throw InputError(fmt::format("{} is required (see --help)", flag));
}

void allow_bare(Command& command, std::initializer_list<std::string_view> flags) {
  for (const std::string_view flag : flags) {
    Argument bare = *std::ranges::find_if(command.arguments, [flag](const Argument& argument) {
      return argument.name.ends_with(flag);
    });
    bare.name = fmt::format("bare-{}", flag.substr(2));
    bare.help = fmt::format("The same as {}", flag);
    bare.is_optional = true;
    command.arguments.push_back(std::move(bare));
  }
}

WarningHandler warnings_at(std::size_t verbosity) {
  if (verbosity == 0) return {};
  return [](const std::string& text) { Console().warn(text); };
}

}  // namespace infimum::cli
