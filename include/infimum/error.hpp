#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>

namespace infimum {

/// Bad input: a malformed file, an inconsistent problem or an option out of range.
/// Infeasibility, unboundedness and limits are results, never exceptions.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause);
  /// what() reads "file:line: cause"; a line of 0 stands for the whole file.
  InputError(std::string file, std::int64_t line, const std::string& cause);

  [[nodiscard]] const std::string& file() const noexcept { return file_; }
  [[nodiscard]] std::int64_t line() const noexcept { return line_; }

 private:
  std::string file_;
  std::int64_t line_ = 0;
};

/// Receives "file:line: text" for input that was read, but perhaps not as its author meant.
using WarningHandler = std::function<void(const std::string&)>;

/// Thrown when the stop token is set during work that has no partial result, such as reading.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

}  // namespace infimum
