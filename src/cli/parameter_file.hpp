#pragma once

#include <set>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace infimum::cli {

/// Lets a file of `name=value` lines stand in for a command's flags.
class ParameterFile {
 public:
  /// Covers the flags that the command has by now, and adds the one that names the file.
  void attach(Command& command, std::string flag);
  /// Counts the flag with this name as given on the command line.
  void override(std::string_view name);
  [[nodiscard]] bool is_given(std::string_view name) const;
  /// Assigns what the file has and the command line lacked. Throws InputError.
  void apply() const;

 private:
  /// The argument that has this name, in any case and with or without dashes; else their number.
  [[nodiscard]] std::size_t find(std::string_view name) const;

  std::string path_;
  std::vector<Argument> arguments_;
  std::set<std::size_t> given_;
};

}  // namespace infimum::cli
