// The smaller JSON files of SDPB's tools. Every failure is an InputError with file and line.
#pragma once

#include <functional>
#include <vector>

#include "formats/io/json_reader.hpp"
#include "infimum/pmp.hpp"

namespace infimum::formats {

struct JsonValue {
  [[noreturn]] void fail(const std::string& cause) const;

  /// Of an object.
  [[nodiscard]] const JsonValue& operator[](std::string_view name) const;
  [[nodiscard]] const std::vector<JsonValue>& list() const { return as(JsonKind::list).items; }
  [[nodiscard]] Index whole_number(Index least, Index most) const;
  [[nodiscard]] std::string decimal() const;
  [[nodiscard]] Decimals decimals() const;
  [[nodiscard]] const JsonValue& as(JsonKind wanted) const;

  const JsonReader* file;
  std::int64_t line;
  std::string key;  ///< The nearest that it lies under.
  JsonKind kind;
  std::string text;
  std::vector<JsonValue> items = {};
};

class JsonTree final : private JsonReader {
 public:
  using Visitor = std::function<void(const JsonValue&)>;

  /// Reads the file. If there is a visitor, it gets each element of the outermost lists as that
  /// ends, and those lists stay empty.
  explicit JsonTree(InputFile input, Visitor visit = {});

  [[nodiscard]] const JsonValue& root() const { return open_.front().items.front(); }

 private:
  void on_value(JsonKind kind, std::string_view text) override;
  void on_key(std::string_view key) override;
  void on_end() override;

  Visitor visit_;
  std::vector<JsonValue> open_;  ///< The first only holds the root.
  std::string key_;
};

}  // namespace infimum::formats
