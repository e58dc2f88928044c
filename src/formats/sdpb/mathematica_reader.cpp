// SDP[{a…}, {n…}, {PositiveMatrixWithPrefactor[prefactor, {{{polynomial…}…}…}]…}]. The grammar has
// a fixed depth, and nothing is evaluated.
#include <fmt/core.h>

#include <charconv>

#include "formats/io/limits.hpp"
#include "formats/io/text_stream.hpp"
#include "formats/sdpb/pmp_assembler.hpp"

namespace infimum::formats::pmp {
namespace {

class MathematicaReader {
 public:
  MathematicaReader(InputFile input, PmpAssembler& assembler)
      : text_(std::move(input)), assembler_(assembler) {
    assembler.begin_file(text_.name(), [this] { return text_.line(); });
  }

  void read() {
    advance();
    expect("SDP[");
    assembler_.set_objective(numbers());
    expect(",");
    assembler_.set_normalization(numbers());
    expect(",");
    list([this] { matrix(); });
    expect("]");
    accept(';');
    if (next_ != EOF) unexpected("the end of the file");
  }

 private:
  /// Skips blanks, backslashes and comments, even within a number.
  void advance() {
    for (;;) {
      next_ = text_.sbumpc();
      if (next_ == '(' && text_.sgetc() == '*') {
        skip_comment();
      } else if (next_ == EOF || next_ == '\0' || (next_ != '\\' && next_ > ' ')) {
        return;
      }
    }
  }

  void skip_comment() {
    text_.sbumpc();
    for (std::int64_t depth = 1; depth > 0;) {
      const int letter = text_.sbumpc();
      if (letter == EOF) assembler_.fail("a comment is not closed");
      const bool opens = letter == '(';
      if ((!opens && letter != '*') || text_.sgetc() != (opens ? '*' : ')')) continue;
      text_.sbumpc();
      depth += opens ? 1 : -1;
    }
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (next_ == EOF)
      assembler_.fail(fmt::format("expected {}; the file may be truncated", wanted));
    const bool is_formula = next_ == '/' || next_ == '(' || next_ == 'E' || next_ == 'e';
    assembler_.fail(fmt::format(
        "expected {}, but found {}{}", wanted, quote(std::string(1, static_cast<char>(next_))),
        is_formula ? "; nothing is evaluated, so apply Expand and N first" : ""));
  }

  bool accept(char letter) {
    if (next_ != letter) return false;
    advance();
    return true;
  }

  void expect(std::string_view word) {
    for (const char letter : word) {
      if (!accept(letter)) unexpected(quote(word));
    }
  }

  template <class Item>
  void list(Item item) {
    expect("{");
    if (accept('}')) return;
    do {
      item();
    } while (accept(','));
    if (!accept('}')) unexpected("',' or '}'");
  }

  [[nodiscard]] bool at_digits() const { return (next_ >= '0' && next_ <= '9') || next_ == '.'; }

  void take_digits(std::string& text) {
    for (; at_digits(); advance()) {
      if (text.size() > 2 * kMaxDigits) assembler_.fail("a number is too long");
      text += static_cast<char>(next_);
    }
  }

  /// Any run of signs, as nothing or a minus.
  std::string sign() {
    bool is_negative = false;
    for (; next_ == '+' || next_ == '-'; advance()) is_negative = is_negative != (next_ == '-');
    return is_negative ? "-" : "";
  }

  /// Appends a number to `text`. True if it ended with a '*' that begins no exponent.
  bool take_magnitude(std::string& text) {
    if (!at_digits()) unexpected("a number");
    take_digits(text);
    if (accept('`')) {
      if (accept('`')) accept('-');  // An accuracy, which may be negative.
      std::string annotation;
      take_digits(annotation);
    }
    if (!accept('*')) return false;
    if (!accept('^')) return true;
    text += "e" + sign();
    take_digits(text);
    return accept('*');
  }

  std::string number() {
    std::string text = sign();
    if (take_magnitude(text)) unexpected("'^'");
    return assembler_.decimal(text);
  }

  Decimals numbers() {
    Decimals result;
    list([&] { result.push_back(number()); });
    return result;
  }

  std::size_t power_of_x() {
    expect("x");
    if (!accept('^')) return 1;
    std::string digits;
    take_digits(digits);
    std::size_t power = PolynomialMatrix::kMostDegree + 1;
    const char* end = digits.data() + digits.size();
    if (digits.empty() || std::from_chars(digits.data(), end, power).ptr != end)
      assembler_.fail("a power of x must be a whole number that is not negative");
    return power;
  }

  void polynomial() {
    assembler_.begin_polynomial();
    do {
      std::string coefficient = sign();
      bool has_x = next_ == 'x';
      if (has_x) {
        coefficient += '1';
      } else {
        has_x = take_magnitude(coefficient) || next_ == 'x';
      }
      assembler_.add_term(coefficient, has_x ? power_of_x() : 0);
    } while (next_ == '+' || next_ == '-');
  }

  Prefactor prefactor() {
    if (next_ != 'D') return {.constant = number()};
    Prefactor result;
    expect("DampedRational[");
    result.constant = number();
    expect(",");
    result.poles = numbers();
    expect(",");
    result.base = number();
    expect(",x]");
    return result;
  }

  void matrix() {
    PolynomialMatrix& matrix = assembler_.begin_matrix();
    expect("PositiveMatrixWithPrefactor[");
    matrix.prefactor = prefactor();
    expect(",");
    list([this] {
      list([this] {
        assembler_.begin_entry();
        list([this] { polynomial(); });
      });
      assembler_.end_row();
    });
    expect("]");
    assembler_.end_matrix();
  }

  TextStream text_;
  PmpAssembler& assembler_;
  int next_ = EOF;
};

}  // namespace

void read_mathematica(InputFile input, PmpAssembler& assembler) {
  MathematicaReader(std::move(input), assembler).read();
}

}  // namespace infimum::formats::pmp
