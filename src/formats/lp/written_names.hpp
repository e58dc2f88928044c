#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/io/file_monitor.hpp"
#include "infimum/linear_program.hpp"

namespace infimum::formats {

/// Says whether a format can carry a name, which is never empty.
using NameRule = bool (*)(std::string_view);

/// The names that a file gives to a model: its own where the rule allows them and they are
/// distinct, and otherwise C or R and a number. The same model always gets the same names.
struct WrittenNames {
  WrittenNames(const LinearProgram& lp, NameRule rule);

  /// A name for the objective that no row has.
  [[nodiscard]] std::string objective(const LinearProgram& lp, NameRule rule) const;
  void warn_of_changes(const LinearProgram& lp, FileMonitor& monitor) const;

  std::vector<std::string> cols;
  std::vector<std::string> rows;
};

/// `name`, or `stem` and a number if it is taken.
[[nodiscard]] std::string unused_name(std::string name, std::string_view stem,
                                      const std::vector<std::string>& taken);

/// True for a name that LineReader hands on unchanged, with no blanks but spaces inside it.
[[nodiscard]] bool is_plain_name(std::string_view name);
[[nodiscard]] bool fits_free_mps(std::string_view name);
[[nodiscard]] bool fits_fixed_mps(std::string_view name);

/// The model's name, cleaned to fit on one line.
[[nodiscard]] std::string written_title(const LinearProgram& lp);

}  // namespace infimum::formats
