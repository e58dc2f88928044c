#include "formats/io/json_reader.hpp"

#include <istream>
#include <nlohmann/json.hpp>
#include <vector>

#include "bigfloat/number/decimal.hpp"
#include "formats/io/text_stream.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

/// The parser takes a character at a time, and nearly all are digits. So it sees "" for a decimal
/// in quotes, and restored() gives the decimal back.
class AbridgedText final : public TextStream {
 public:
  using TextStream::TextStream;

  /// For each string that the parser has read, in order.
  std::string_view restored(std::string_view parsed) {
    return parsed.empty() ? omitted_.at(next_++) : parsed;
  }

 private:
  void load(std::string_view text, std::string& piece) override {
    piece.clear();
    omitted_.clear();
    next_ = 0;
    while (!text.empty()) is_in_string_ ? copy_letter(text, piece) : copy_to_string(text, piece);
  }

  void copy_to_string(std::string_view& text, std::string& piece) {
    const std::size_t opening = text.find('"');
    const std::size_t end = opening == kNone ? text.size() : opening + 1;
    piece += text.substr(0, end);
    text.remove_prefix(end);
    if (opening == kNone) return;
    if (std::string_view rest = text; bigfloat::take_decimal(rest) && rest.starts_with('"')) {
      omitted_.push_back(text.substr(0, text.size() - rest.size()));
      piece += '"';
      text = rest.substr(1);
    } else {
      is_in_string_ = is_string_empty_ = true;
    }
  }

  void copy_letter(std::string_view& text, std::string& piece) {
    const char letter = text.front();
    text.remove_prefix(1);
    piece += letter;
    if (letter == '"' && !is_escaped_) {
      is_in_string_ = false;
      if (is_string_empty_) omitted_.emplace_back();
    }
    is_escaped_ = !is_escaped_ && letter == '\\';
    is_string_empty_ = false;
  }

  std::vector<std::string_view> omitted_;  ///< One for each "" that ends in this piece.
  std::size_t next_ = 0;
  bool is_in_string_ = false;
  bool is_string_empty_ = false;
  bool is_escaped_ = false;
};

std::string describe_json_value(JsonKind kind, std::string_view text) {
  switch (kind) {
    case JsonKind::object:
      return "an object";
    case JsonKind::list:
      return "a list";
    case JsonKind::string:
      return "the string " + quote(text);
    case JsonKind::integer:
      return std::string(text) + " without quotes";
    case JsonKind::real:
      return quote(text) + " without quotes";
    default:
      return std::string(text);
  }
}

}  // namespace

class JsonReader::Parser final : public nlohmann::json::json_sax_t {
 public:
  Parser(InputFile input, JsonReader& reader) : text(std::move(input)), reader_(reader) {}

  bool null() override { return value(JsonKind::word, "null"); }
  bool boolean(bool truth) override { return value(JsonKind::word, truth ? "true" : "false"); }
  bool binary(binary_t& /*bytes*/) override { return value(JsonKind::word, "binary data"); }
  bool number_float(number_float_t /*number*/, const std::string& given) override {
    return value(JsonKind::real, given);
  }
  bool number_integer(number_integer_t number) override {
    return value(JsonKind::integer, std::to_string(number));
  }
  bool number_unsigned(number_unsigned_t number) override {
    return number_integer(
        static_cast<number_integer_t>(std::min<number_unsigned_t>(number, INT64_MAX)));
  }
  bool string(std::string& parsed) override {
    return value(JsonKind::string, text.restored(parsed));
  }
  bool start_object(std::size_t /*size*/) override { return value(JsonKind::object, {}); }
  bool start_array(std::size_t /*size*/) override { return value(JsonKind::list, {}); }
  bool key(std::string& parsed) override {
    reader_.on_key(text.restored(parsed));
    return true;
  }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    reader_.on_end();
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) override {
    reader_.fail(describe_json_error(token, error.what()));
    return false;
  }

  AbridgedText text;

 private:
  bool value(JsonKind kind, std::string_view given) {
    reader_.on_value(kind, given);
    return true;
  }

  JsonReader& reader_;
};

std::string describe_json_mismatch(JsonKind wanted, std::string_view key, JsonKind found,
                                   std::string_view text) {
  const std::string expected = wanted == JsonKind::string    ? "a number in quotes"
                               : wanted == JsonKind::integer ? "a whole number without quotes"
                                                             : describe_json_value(wanted, {});
  return "expected " + expected + (key.empty() ? "" : " in " + quote(key)) + ", but found " +
         describe_json_value(found, text);
}

JsonReader::JsonReader(InputFile input)
    : parser_(std::make_unique<Parser>(std::move(input), *this)) {}

JsonReader::~JsonReader() = default;

void JsonReader::read() {
  std::istream stream(&parser_->text);
  nlohmann::json::sax_parse(stream, parser_.get());
}

const std::string& JsonReader::name() const {
  return parser_->text.name();
}

std::int64_t JsonReader::line() const {
  return parser_->text.line();
}

void JsonReader::fail(const std::string& cause) const {
  throw InputError(name(), line(), cause);
}

}  // namespace infimum::formats
