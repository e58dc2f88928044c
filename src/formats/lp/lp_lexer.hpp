#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/io/line_reader.hpp"
#include "formats/lp/lp_comments.hpp"
#include "formats/lp/name_table.hpp"

namespace infimum::formats {

enum class LpSection {
  none,
  objective,
  constraints,
  lazy_constraints,
  user_cuts,
  bounds,
  generals,
  binaries,
  semis,
  semi_integers,
  sets,
  end,
  refused
};

/// The section that a single word opens, if it stands first on a line.
[[nodiscard]] LpSection lp_section_of(std::string_view word);

struct LpToken {
  enum Kind {
    name,
    label,
    number,
    plus,
    minus,
    times,
    less,
    greater,
    equal,
    implies,
    set_type,
    section,
    end_of_file
  };

  Kind kind = end_of_file;
  std::string_view text;  ///< Valid until advance(). A label's text lacks the colon.
  double value = 0;
  std::uint32_t hash = 0;  ///< Of a name or a label, or 0 if it is not known.
  LpSection opens = LpSection::none;
  std::int64_t line = 0;
  bool starts_line = false;

  [[nodiscard]] bool is_sign() const { return kind == plus || kind == minus; }
  [[nodiscard]] bool is_relation() const {
    return kind == less || kind == greater || kind == equal;
  }
};

/// Cuts a CPLEX LP file into tokens, and refuses the syntax of what is not linear.
class LpLexer {
 public:
  /// It prefetches the coming names in the `tables`.
  explicit LpLexer(LineReader& lines, std::vector<const NameTable*> tables = {})
      : lines_(lines), tables_(std::move(tables)) {
    advance();
  }

  [[nodiscard]] const LpToken& token() const { return token_; }
  void advance();
  /// Skips blanks and comments; false at the end of the file.
  bool skip_to_token();

 private:
  void take(LpToken::Kind kind, std::size_t size);
  /// The scanned word in which the next token lies, or null.
  const Word* word_ahead();
  bool take_scanned_number(const Word& word);
  bool scan_section();
  void skip_lazy_level();
  bool scan_symbol();
  void scan_number();
  void scan_name();

  LineReader& lines_;
  std::vector<const NameTable*> tables_;
  LpComments comments_;
  std::string_view rest_;        ///< Of the current line.
  std::span<const Word> words_;  ///< Of that line, from the current one on, if they are known.
  LpToken token_;
  LpSection section_ = LpSection::none;
};

}  // namespace infimum::formats
