// What the four programs that stand in for SDPB's have in common.
#pragma once

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/sdp_flags.hpp"
#include "cli/signals.hpp"
#include "infimum/error.hpp"

namespace infimum::cli {

/// The release whose flags and files these programs have.
inline constexpr const char* kSdpbVersion = "3.1.0";

/// Runs the command as a whole program. Every error gives the exit code 1, as in SDPB.
[[nodiscard]] int run_front(const Command& command, int argc, const char* const* argv);

/// Throws InputError unless the flag was given.
void require_flag(bool is_given, std::string_view flag);

/// Lets the values of these flags stand bare, in this order.
void allow_bare(Command& command, std::initializer_list<std::string_view> flags);

/// Prints warnings, unless the verbosity is 0.
[[nodiscard]] WarningHandler warnings_at(std::size_t verbosity);

}  // namespace infimum::cli
