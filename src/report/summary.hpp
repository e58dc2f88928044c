#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace infimum {

/// Such as "1 row" or "3 rows".
[[nodiscard]] std::string counted(std::int64_t count, std::string_view noun);

/// What a run has to say, in two forms: labelled lines for people and fields for programs.
class Summary {
 public:
  /// A JSON object with plain members.
  using Record = std::vector<std::pair<std::string_view, std::variant<std::string, double>>>;
  using Value = std::variant<std::string, double, std::int64_t, bool, std::vector<Record>>;

  /// Starts with the fields that every command reports, in a fixed order.
  Summary(std::string_view status, std::string_view method, std::int64_t iterations,
          double seconds);

  void add_line(std::string_view label, std::string_view text);
  /// A path such as "evidence/gap" nests. A number that is not finite is left out.
  void add_field(std::string_view path, Value value);

  /// Aligned lines, safe for a terminal.
  [[nodiscard]] std::string text() const;
  /// One line of ASCII JSON.
  [[nodiscard]] std::string json() const;

  /// Labels and texts. The status comes first.
  [[nodiscard]] const auto& lines() const { return lines_; }
  [[nodiscard]] const auto& fields() const { return fields_; }

 private:
  std::vector<std::pair<std::string, std::string>> lines_;
  std::vector<std::pair<std::string, Value>> fields_;
};

}  // namespace infimum
