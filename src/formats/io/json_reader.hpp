#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "formats/io/input_file.hpp"

namespace infimum::formats {

enum class JsonKind { object, list, string, integer, real, word };

/// The message for a value of the wrong kind under `key`, which may be empty. Strings are numbers.
[[nodiscard]] std::string describe_json_mismatch(JsonKind wanted, std::string_view key,
                                                 JsonKind found, std::string_view text);

/// Reads JSON as a stream of events, and is quick on long decimals in quotes.
class JsonReader {
 public:
  explicit JsonReader(InputFile input);
  JsonReader(const JsonReader&) = delete;
  JsonReader& operator=(const JsonReader&) = delete;
  virtual ~JsonReader();

  void read();
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] std::int64_t line() const;

  /// Throws InputError, with the file and the line.
  [[noreturn]] virtual void fail(const std::string& cause) const;

  // The texts last for the call.

  /// An object or a list has no text, and lasts until its on_end().
  virtual void on_value(JsonKind kind, std::string_view text) = 0;
  virtual void on_key(std::string_view key) = 0;
  virtual void on_end() = 0;

 private:
  class Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace infimum::formats
