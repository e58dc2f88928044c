#include "formats/sampled/json_tree.hpp"

#include "formats/sdpb/program_decimal.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

constexpr std::size_t kMostJsonKeys = 100;

}  // namespace

void JsonValue::fail(const std::string& cause) const {
  throw InputError(file->name(), line, cause);
}

const JsonValue& JsonValue::as(JsonKind wanted) const {
  if (kind != wanted) fail(describe_json_mismatch(wanted, key, kind, text));
  return *this;
}

const JsonValue& JsonValue::operator[](std::string_view name) const {
  const auto member = std::ranges::find(as(JsonKind::object).items, name, &JsonValue::key);
  if (member == items.end()) fail(quote(name) + " is missing");
  return *member;
}

Index JsonValue::whole_number(Index least, Index most) const {
  const std::int64_t number = std::stoll(as(JsonKind::integer).text);
  if (number < least || number > most)
    fail(fmt::format("{} is {}, but must lie between {} and {}", quote(key), number, least, most));
  return static_cast<Index>(number);
}

std::string JsonValue::decimal() const {
  static_cast<void>(program_decimal(as(JsonKind::string).text, *this));
  return std::string(trim(text));
}

Decimals JsonValue::decimals() const {
  Decimals numbers;
  for (const JsonValue& item : list()) numbers.push_back(item.decimal());
  return numbers;
}

JsonTree::JsonTree(InputFile input, Visitor visit)
    : JsonReader(std::move(input)),
      visit_(std::move(visit)),
      open_{{this, 0, "", JsonKind::word, ""}} {
  read();
}

void JsonTree::on_value(JsonKind kind, std::string_view text) {
  if (std::ssize(open_) > kMaxJsonDepth) fail(fmt::format("it nests over {} deep", kMaxJsonDepth));
  std::string key = open_.back().kind == JsonKind::object ? key_ : open_.back().key;
  open_.push_back({this, line(), std::move(key), kind, std::string(text)});
  if (kind != JsonKind::object && kind != JsonKind::list) on_end();
}

void JsonTree::on_key(std::string_view key) {
  const std::vector<JsonValue>& members = open_.back().items;
  if (members.size() >= kMostJsonKeys)
    fail(fmt::format("an object has over {} keys", kMostJsonKeys));
  if (std::ranges::count(members, key, &JsonValue::key) > 0) fail(quote(key) + " is given twice");
  if (key.size() > kMaxNameBytes) fail(fmt::format("a key has over {} bytes", kMaxNameBytes));
  key_ = key;
}

void JsonTree::on_end() {
  JsonValue value = std::move(open_.back());
  open_.pop_back();
  if (visit_ && std::ranges::find(open_, JsonKind::list, &JsonValue::kind) == open_.end() - 1)
    return visit_(value);
  open_.back().items.push_back(std::move(value));
}

}  // namespace infimum::formats
