// CPLEX LP, with the dialects of Gurobi, GLPK, HiGHS, COIN-OR and the modelling languages.
#include <utility>
#include <vector>

#include "formats/io/text.hpp"
#include "formats/lp/lp_ambiguities.hpp"
#include "formats/lp/lp_lexer.hpp"
#include "formats/lp/lp_stand_ins.hpp"
#include "formats/lp/model_assembler.hpp"
#include "formats/lp/model_formats.hpp"
#include "formats/lp/stated_conditions.hpp"

namespace infimum::formats {
namespace {

LpToken::Kind mirrored(LpToken::Kind relation) {
  if (relation == LpToken::equal) return relation;
  return relation == LpToken::less ? LpToken::greater : LpToken::less;
}

class LpReader {
 public:
  LpReader(LineReader& lines, bool exact)
      : lines_(lines), model_(lines, exact), lexer_(lines, {&model_.columns(), &labels_}) {}

  LinearProgram read() && {
    if (token().kind != LpToken::section) fail_expecting("Minimize or Maximize");
    while (token().opens != LpSection::end) {
      read_section();
      if (token().kind != LpToken::section) fail_expecting("+, - or a section");
    }
    model_.settle_negative_uppers(false);
    for (const Index col : binaries_) restrict_to_unit_interval(col);
    if (lexer_.skip_to_token()) lines_.warn("the text after End is ignored");
    ambiguities_.warn(model_.columns(), lines_);
    if (labels_.size() < model_.lp().rows())
      model_.lp().row_names = distinct_names(std::move(model_.lp().row_names), "R");
    LinearProgram lp = std::move(model_).finish();
    fold_stand_ins(lp);
    conditions_.apply(lp);
    return lp;
  }

 private:
  using Place = ExactNumber::Place;
  static constexpr Index kObjective = -1;

  /// What is left of a sum once its terms have gone into the model.
  struct Sum {
    Decimal constant;
    bool has_columns = false;
    Index only_col = -1;  ///< If the sum is that column and nothing else.
  };

  [[nodiscard]] const LpToken& token() const { return lexer_.token(); }
  [[nodiscard]] bool in_section() const {
    return token().kind != LpToken::section && token().kind != LpToken::end_of_file;
  }

  [[noreturn]] void fail_expecting(const std::string& what) const {
    if (token().kind == LpToken::end_of_file) {
      lines_.fail("the file ends before End; it may be truncated");
    }
    lines_.fail("expected " + what + ", but found " + quote(token().text));
  }

  void read_section() {
    const LpSection section = token().opens;
    const std::string heading(token().text);
    if (section == LpSection::refused) lines_.fail(quote(heading) + " is not supported");
    if (section == LpSection::user_cuts) lines_.warn("user cuts are read as free rows");
    lexer_.advance();
    if (section == LpSection::objective) return read_objective(*parse_sense(heading));
    while (in_section()) {
      if (section == LpSection::semis || section == LpSection::semi_integers) {
        const Index col = read_column();
        conditions_.add_semicontinuous(col);
        if (section == LpSection::semi_integers) model_.mark_integer(col);
      } else if (section == LpSection::sets) {
        read_set_part();
      } else if (section == LpSection::bounds) {
        read_bound();
      } else if (section == LpSection::generals || section == LpSection::binaries) {
        read_integer(section == LpSection::binaries);
      } else {
        read_row(section == LpSection::user_cuts);
      }
    }
  }

  std::string read_label() {
    if (token().kind != LpToken::label) return {};
    std::string label(token().text);
    lexer_.advance();
    return label;
  }

  /// True if they come to a minus.
  bool read_signs() {
    bool is_negative = false;
    for (; token().is_sign(); lexer_.advance()) {
      if (token().kind == LpToken::minus) is_negative = !is_negative;
    }
    return is_negative;
  }

  Decimal read_number() {
    const bool is_negative = read_signs();
    if (token().kind != LpToken::number) fail_expecting("a number");
    const Decimal size = model_.decimals().read(token().value, token().text);
    lexer_.advance();
    return is_negative ? -size : size;
  }

  LpToken::Kind read_relation() {
    if (!token().is_relation()) fail_expecting("+, -, <=, >= or =");
    const LpToken::Kind relation = token().kind;
    lexer_.advance();
    return relation;
  }

  /// For a bound or an integer mark.
  Index read_column() {
    if (token().kind != LpToken::name) fail_expecting("a column");
    const Index col = model_.column({token().text, token().hash});
    ambiguities_.note(col, token().line, false);
    lexer_.advance();
    return col;
  }

  /// With `may_end_row`, a number at the end of a line is a right-hand side, not a coefficient.
  void read_term(Index row, Sum& sum, bool may_end_row) {
    const bool is_negative = read_signs();
    const bool has_number = token().kind == LpToken::number;
    const Decimal size = has_number ? read_number() : Decimal{1};
    const Decimal value = is_negative ? -size : size;
    if (has_number) {
      if (token().kind == LpToken::times) {
        lexer_.advance();
      } else if (token().kind != LpToken::name || (may_end_row && token().starts_line)) {
        sum.constant = model_.decimals().sum(sum.constant, value);
        return;
      }
    }
    if (token().kind != LpToken::name) fail_expecting("a number or a column");
    const Index col = model_.column({token().text, token().hash});
    ambiguities_.note(col, token().line, true);
    if (row == kObjective) {
      model_.add_cost(col, value);
    } else {
      model_.add_entry(row, col, value);
    }
    sum.only_col = !sum.has_columns && !has_number && !is_negative ? col : -1;
    sum.has_columns = true;
    lexer_.advance();
    if (token().kind == LpToken::times) lines_.fail("quadratic terms are not supported");
  }

  Sum read_sum(Index row, bool may_end_row) {
    Sum sum;
    if (!in_section() || token().is_relation()) return sum;
    do {
      read_term(row, sum, may_end_row && !sum.has_columns);
    } while (token().is_sign() && (sum.has_columns || !may_end_row || !token().starts_line));
    return sum;
  }

  void read_objective(Sense sense) {
    LinearProgram& lp = model_.lp();
    lp.sense = sense;
    lp.objective_name = read_label();
    model_.put(Place::offset, 0, read_sum(kObjective, false).constant);
    if (!std::isfinite(lp.offset)) lines_.fail("the objective's constant is infinite");
    if (token().kind != LpToken::section && lp.cols() > 0 &&
        model_.columns()[lp.cols() - 1].ends_with(';')) {
      lines_.fail("the objective ends in ';', as in lp_solve's format; only CPLEX LP is read");
    }
  }

  void bound_row(Index row, LpToken::Kind relation, Decimal side, Decimal constant) {
    if (!std::isfinite(constant.rounded))
      lines_.fail_at(statement_line_, "the row's constant is infinite");
    const Decimal bound = as_bound(model_.decimals().sum(as_bound(side), -constant));
    if (relation != LpToken::less) model_.put(Place::row_lower, row, bound);
    if (relation != LpToken::greater) model_.put(Place::row_upper, row, bound);
    model_.check_row_bounds(row, statement_line_);
  }

  /// "sum <= 4", "4 >= sum" or "1 <= sum <= 4", perhaps after "on = 1 ->".
  void read_relations(Index row, bool may_have_indicator) {
    const Sum left = read_sum(row, false);
    const LpToken::Kind relation = read_relation();
    if (left.has_columns) {
      const Decimal side = read_number();
      if (token().kind != LpToken::implies) return bound_row(row, relation, side, left.constant);
      if (!may_have_indicator || left.only_col < 0 || left.constant.rounded != 0 ||
          relation != LpToken::equal)
        lines_.fail("an indicator must be one column, = and 0 or 1");
      conditions_.add_indicator(row, left.only_col, side.rounded);
      model_.add_entry(row, left.only_col, {-1});  // Cancels the term that was no part of the row.
      lexer_.advance();
      return read_relations(row, false);
    }
    if (!in_section() || token().is_relation()) fail_expecting("a number or a column");
    const Sum middle = read_sum(row, true);
    if (!middle.has_columns && !token().is_relation()) {
      return bound_row(row, relation, middle.constant, left.constant);
    }
    bound_row(row, mirrored(relation), left.constant, middle.constant);
    if (!token().is_relation()) return;
    if (token().kind != relation || relation == LpToken::equal) {
      lines_.fail("a range needs <= twice or >= twice");
    }
    lexer_.advance();
    bound_row(row, relation, read_number(), middle.constant);
  }

  void read_row(bool is_user_cut) {
    statement_line_ = token().line;
    if (token().kind == LpToken::label) {
      const Index fresh = labels_.size();
      if (labels_.insert({token().text, token().hash}) != fresh) {
        lines_.warn("the row name " + quote(token().text) + " is taken; this row gets another");
      }
    }
    LinearProgram& lp = model_.lp();
    const std::string& name = lp.row_names.emplace_back(read_label());
    const Index row = model_.add_row(name, -kInfinity, kInfinity);
    read_relations(row, true);
    if (in_section() && !token().starts_line && token().kind != LpToken::label) {
      fail_expecting("the end of the line after the right-hand side");
    }
    if (is_user_cut) {
      model_.put(Place::row_lower, row, {-kInfinity});
      model_.put(Place::row_upper, row, {kInfinity});
    }
  }

  void bound_column(Index col, LpToken::Kind relation, Decimal value) {
    if (relation != LpToken::less) model_.set_lower(col, value, statement_line_);
    if (relation != LpToken::greater) model_.set_upper(col, value, statement_line_);
  }

  /// "x <= 4", "4 >= x", "1 <= x <= 4" or "x free".
  void read_bound() {
    statement_line_ = token().line;
    if (token().kind == LpToken::name) {
      const Index col = read_column();
      if (token().kind == LpToken::name && is_keyword(token().text, "free")) {
        bound_column(col, LpToken::greater, {-kInfinity});
        bound_column(col, LpToken::less, {kInfinity});
        return lexer_.advance();
      }
      if (!token().is_relation()) fail_expecting("<=, >=, = or free");
      const LpToken::Kind relation = read_relation();
      return bound_column(col, relation, read_number());
    }
    const Decimal value = read_number();
    const LpToken::Kind relation = read_relation();
    const Index col = read_column();
    bound_column(col, mirrored(relation), value);
    if (!token().is_relation()) return;
    if (read_relation() != relation || relation == LpToken::equal) {
      lines_.fail_at(statement_line_, "two bounds need <= twice or >= twice");
    }
    bound_column(col, relation, read_number());
  }

  /// "name: S1::" begins a set, and "x:5" is a member with its weight.
  void read_set_part() {
    if (token().kind == LpToken::set_type) {
      if (!is_any_keyword(token().text, {"s1", "s2"})) fail_expecting("S1 or S2");
      conditions_.begin_set(token().text[1] - '0');
      return lexer_.advance();
    }
    if (token().kind != LpToken::label) fail_expecting("a set's type, or a column with a colon");
    const std::string name = read_label();
    if (token().kind == LpToken::set_type) return;
    const Index col = model_.column({name, 0});
    ambiguities_.note(col, token().line, false);
    conditions_.add_member(col, read_number().rounded);
  }

  void read_integer(bool is_binary) {
    const Index col = read_column();
    model_.mark_integer(col);
    if (is_binary) binaries_.push_back(col);
  }

  /// Tighter bounds, such as those of a fixed binary, stay.
  void restrict_to_unit_interval(Index col) {
    const auto is_less = [this](Decimal a, Decimal b) { return model_.decimals().is_less(a, b); };
    model_.set_lower(col, std::max(model_.get(Place::col_lower, col), Decimal{0}, is_less), 0);
    model_.set_upper(col, std::min(model_.get(Place::col_upper, col), Decimal{1}, is_less), 0);
  }

  LineReader& lines_;
  ModelAssembler model_;
  StatedConditions conditions_{lines_};
  LpAmbiguities ambiguities_;
  NameTable labels_;
  LpLexer lexer_;
  std::vector<Index> binaries_;
  std::int64_t statement_line_ = 0;  ///< Where the current row or bound began.
};

}  // namespace

LinearProgram read_lp(LineReader& lines, bool exact) {
  return LpReader(lines, exact).read();
}

}  // namespace infimum::formats
