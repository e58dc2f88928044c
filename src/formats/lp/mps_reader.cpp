// Fixed and free MPS in one pass. A line is read as words, and by columns if that makes no sense;
// once a file has needed columns, they are tried first.
#include <fmt/core.h>

#include <array>
#include <utility>

#include "formats/io/text.hpp"
#include "formats/lp/model_assembler.hpp"
#include "formats/lp/model_formats.hpp"
#include "formats/lp/mps_conditions.hpp"
#include "formats/lp/mps_fields.hpp"
#include "formats/lp/mps_sections.hpp"

namespace infimum::formats {
namespace {

class MpsReader {
 public:
  MpsReader(LineReader& lines, bool fixed, bool exact)
      : lines_(lines), model_(lines, exact), by_columns_(fixed) {}

  LinearProgram read() && {
    while (section_ != MpsSection::end) {
      if (!lines_.next()) lines_.fail("the file ends before ENDATA; it may be truncated");
      const std::string_view line = lines_.line();
      if (section_ < MpsSection::rows && commented_sense(line) == Sense::maximize) {
        maximize_comment_ = lines_.number();
      }
      if (section_ != MpsSection::bounds) row_names_.prefetch(lines_);
      if (section_ == MpsSection::columns || section_ == MpsSection::bounds)
        model_.columns().prefetch(lines_);
      if (line.starts_with('*') || read_plain_entries()) continue;
      const MpsFields words =
          lines_.words().empty() ? free_fields(line) : free_fields(lines_.words());
      if (words.count > 0 && !read_header(words)) read_data(words);
    }
    refuse_parts_after_end();
    return finish();
  }

 private:
  using Place = ExactNumber::Place;
  static constexpr Index kObjective = -2;

  struct RowValue {
    Index row = kNotFound;
    Decimal value;
  };
  /// The one or two pairs that end a line of COLUMNS, RHS or RANGES.
  struct RowValues {
    std::array<RowValue, 2> pair;
    std::size_t count = 0;
  };
  struct Row {
    char type;
    bool has_rhs = false;
    bool has_range = false;
    Index last_col = kNotFound;
  };

  void refuse_if_nonlinear(std::string_view word) const {
    if (const auto content = refused_mps_content(word); !content.empty()) {
      lines_.fail(fmt::format("{} ({}) are not supported", content, word));
    }
  }

  /// CPLEX's older quadratic files hold the matrix as a second part, after ENDATA.
  void refuse_parts_after_end() {
    bool warned = false;
    while (lines_.next()) {
      const MpsFields words = free_fields(lines_.line());
      if (words.count == 0 || words[0].starts_with('*')) continue;
      refuse_if_nonlinear(words[0]);
      if (!std::exchange(warned, true)) lines_.warn("the text after ENDATA is ignored");
    }
  }

  /// Data may begin in the first column and headers may be indented, so the words decide.
  bool read_header(const MpsFields& words) {
    const bool in_preamble = section_ < MpsSection::rows;
    const bool flush_left = !is_blank(lines_.line().front());
    const bool has_level = section_ == MpsSection::rows && words.count > 1 &&
                           is_any_keyword(words[0], {"lazycons", "usercuts"}) &&
                           is_lazy_level(words[1]);
    if (words.count > 1 && !flush_left && !in_preamble && !has_level) return false;
    if (words.count <= 2 || (flush_left && is_keyword(words[0], "csection"))) {
      refuse_if_nonlinear(words[0]);
    }
    const auto section = mps_section_of(words[0]);
    if (!section) return false;
    std::string_view rest = trim(trim_left(lines_.line()).substr(words[0].size()));
    if (has_level) rest = trim(rest.substr(words[1].size()));
    const bool takes_value = *section == MpsSection::sense
                                 ? words.count == 2 || in_preamble
                                 : *section < MpsSection::rows && in_preamble;
    if (!rest.empty() && !takes_value && !rest.starts_with('*')) return false;

    section_ = *section;
    set_name_.clear();
    warned_of_other_set_ = false;
    in_user_cuts_ = is_keyword(words[0], "usercuts");
    if (in_user_cuts_) lines_.warn("user cuts are read as free rows");
    if (section_ == MpsSection::name) {
      read_model_name(rest);
    } else if (section_ < MpsSection::rows && !rest.empty()) {
      read_setting(rest);
    }
    return true;
  }

  void read_model_name(std::string_view text) {
    constexpr std::string_view kFreeMark = " FREE";  // How COIN-OR marks free MPS.
    if (text.ends_with(kFreeMark)) text.remove_suffix(kFreeMark.size());
    model_.lp().name = trim(text);
  }

  void read_setting(std::string_view text) {
    if (section_ == MpsSection::objective_name) {
      wanted_objective_ = text;
    } else if (section_ == MpsSection::name) {
      lines_.fail("expected a section such as ROWS, but found " + quote(text));
    } else if (const auto sense = parse_sense(text)) {
      stated_sense_ = sense;
    } else {
      lines_.fail("OBJSENSE must be MAX or MIN, not " + quote(text));
    }
  }

  void read_data(const MpsFields& words) {
    const std::string_view line = lines_.line();
    if (section_ < MpsSection::rows) {
      if (!words[0].starts_with('*')) read_setting(trim(line));
      return;
    }
    ParseError fault = read_either_way(line, words);
    if (!fault || words[0].starts_with('*')) return;
    const std::string_view bare = without_trailing_comment(line);
    if (bare.size() < line.size()) fault = read_either_way(bare, free_fields(bare));
    if (!fault) return;
    if (words.count == 1 && !is_blank(line.front())) fault = "unknown section " + quote(words[0]);
    const std::int64_t number = lines_.number();
    if (!lines_.next()) *fault += "; the file ends here and may be truncated";
    lines_.fail_at(number, *fault);
  }

  ParseError read_either_way(std::string_view line, const MpsFields& words) {
    if (by_columns_) {
      const auto fields = fixed_fields(line);
      if (!fields) return read_fields(words);
      const ParseError fault = read_fields(*fields);
      return fault && read_fields(words) ? fault : std::nullopt;
    }
    ParseError fault = read_fields(words);
    if (!fault || without_trailing_comment(line).size() < line.size()) return fault;
    const auto fields = fixed_fields(line);
    if (!fields || read_fields(*fields)) return fault;
    by_columns_ = true;
    return std::nullopt;
  }

  ParseError read_fields(const MpsFields& fields) {
    if (section_ == MpsSection::rows) return read_row(fields);
    if (section_ == MpsSection::columns) return read_column(fields);
    if (section_ == MpsSection::bounds) return read_bound(fields);
    if (section_ == MpsSection::sets) return read_set_line(fields, model_.columns(), conditions_);
    if (section_ == MpsSection::indicators)
      return read_indicator(fields, row_names_, model_.columns(), conditions_);
    return read_sides(fields);
  }

  ParseError read_row(const MpsFields& fields) {
    if (fields.count == 6 && is_keyword(fields[0], "n")) {
      return "several weighted objectives are not supported";
    }
    if (fields.count != 2) return "expected a row type and a name";
    if (!is_any_keyword(fields[0], {"n", "l", "g", "e"})) {
      return "the row type must be N, L, G or E, not " + quote(fields[0]);
    }
    const char type = in_user_cuts_ ? 'n' : to_lower(fields[0].front());
    const std::string_view name = fields[1];
    std::string& objective = model_.lp().objective_name;
    if (name != objective && type == 'n' && !in_user_cuts_ && objective.empty() &&
        (wanted_objective_.empty() || name == wanted_objective_) &&
        row_names_.find(name) == kNotFound) {
      objective = name;
      return {};
    }
    if (name == objective || row_names_.insert(fields.name(1)) < model_.lp().rows()) {
      lines_.fail("row " + quote(name) + " is declared twice");
    }
    model_.add_row(name, type == 'g' || type == 'e' ? 0 : -kInfinity,
                   type == 'l' || type == 'e' ? 0 : kInfinity);
    rows_.push_back({type});
    return {};
  }

  /// An odd number of fields begins with a name.
  ParseError parse_row_values(const MpsFields& fields, RowValues& values) {
    if (fields.count < 2 || fields.count > 5) {
      return "expected a name and one or two pairs of a row and a number";
    }
    for (std::size_t k = fields.count % 2; k < fields.count; k += 2) {
      const Index row = find_row(fields.name(k));
      const double value = fields.number(k + 1);
      if (row == kNotFound && k == 0 && std::isnan(parse_number(fields[1]))) {
        return "a number is missing after " + quote(fields[fields.count - 1]);
      }
      if (row == kNotFound) return "unknown row " + quote(fields[k]);
      if (std::isnan(value)) return not_a_number(fields[k + 1]);
      values.pair[values.count++] = {row, model_.decimals().read(value, fields[k + 1])};
    }
    return {};
  }

  ParseError read_marker(std::string_view kind) {
    if (is_any_keyword(kind, {"'sosorg'", "'sosend'"})) {
      lines_.fail("SOSORG markers are not supported; write the sets in an SOS section");
    }
    const bool opens = is_any_keyword(kind, {"'intorg'", "\"intorg\"", "intorg"});
    if (!opens && !is_any_keyword(kind, {"'intend'", "\"intend\"", "intend"})) {
      return "unknown marker " + quote(kind);
    }
    in_integer_block_ = opens;
    return {};
  }

  ParseError read_column(const MpsFields& fields) {
    if (fields.count >= 2 &&
        is_any_keyword(fields[fields.count - 2], {"'marker'", "\"marker\"", "marker"}) &&
        std::isnan(parse_number(fields[fields.count - 1]))) {
      return read_marker(fields[fields.count - 1]);
    }
    RowValues values;
    if (ParseError fault = parse_row_values(fields, values)) return fault;
    if (fields.count % 2 == 1) {
      begin_column(fields.name(0));
    } else if (col_ == kNotFound || !trim(lines_.line().substr(0, kFixedFieldStart[2])).empty()) {
      return "expected a column before the row " + quote(fields[0]);
    }  // In fixed MPS, a blank name continues the column above.
    for (std::size_t k = 0; k < values.count; ++k) add_entry(values.pair[k]);
    return {};
  }

  /// A short cut for nearly all lines of a large file: a column, and rows with plain numbers.
  bool read_plain_entries() {
    const std::span<const Word> words = lines_.words();
    if (section_ != MpsSection::columns || by_columns_ ||
        (words.size() != 3 && words.size() != 5) || !is_blank(lines_.line().front())) {
      return false;
    }
    std::array<Index, 2> rows{};
    for (std::size_t k = 1; k < words.size(); k += 2) {
      rows[k / 2] = find_row({words[k].text(), words[k].hash});
      if (rows[k / 2] == kNotFound || std::isnan(words[k + 1].number)) return false;
    }
    begin_column({words[0].text(), words[0].hash});
    for (std::size_t k = 2; k < words.size(); k += 2)
      add_entry({rows[k / 2 - 1], model_.decimals().read(words[k].number, words[k].text())});
    return true;
  }

  Index find_row(const Name& name) {
    const std::string_view objective = model_.lp().objective_name;
    if (objective.ends_with(name.text.back()) && name.text == objective) return kObjective;
    return last_row_ = row_names_.find_after(last_row_, name);
  }

  void begin_column(const Name& name) {
    if (col_ != kNotFound && model_.columns().has_at(col_, name.text)) return;
    const Index known = model_.lp().cols();
    col_ = model_.column(name);
    if (in_integer_block_) model_.mark_integer(col_);
    if (col_ < known) {
      lines_.warn("column " + quote(name.text) + " continues here; repeated entries are summed");
    }
  }

  void add_entry(const RowValue& entry) {
    const bool is_cost = entry.row == kObjective;
    if (std::exchange(row_of(entry).last_col, col_) == col_) {
      lines_.warn(fmt::format("column {} repeats its entry in row {}; the values are summed",
                              quote(model_.columns()[col_]), quoted_row(entry)));
    }
    if (is_cost) {
      model_.add_cost(col_, entry.value);
    } else {
      model_.add_entry(entry.row, col_, entry.value);
    }
  }

  Row& row_of(const RowValue& entry) {
    return entry.row == kObjective ? objective_ : rows_[entry.row];
  }

  std::string quoted_row(const RowValue& entry) {
    return quote(entry.row == kObjective ? model_.lp().objective_name : row_names_[entry.row]);
  }

  /// A section may hold several named sets, of which the first is the model's.
  bool is_first_set(std::string_view name) {
    if (set_name_.empty()) set_name_ = name;
    if (name.empty() || name == set_name_) return true;
    if (!std::exchange(warned_of_other_set_, true)) {
      lines_.warn(fmt::format("only the first set, {}, is used; {} and any others are ignored",
                              quote(set_name_), quote(name)));
    }
    return false;
  }

  ParseError read_sides(const MpsFields& fields) {
    RowValues values;
    if (ParseError fault = parse_row_values(fields, values)) return fault;
    if (!is_first_set(fields.count % 2 == 1 ? fields[0] : "")) return {};
    for (std::size_t k = 0; k < values.count; ++k) set_side(values.pair[k]);
    return {};
  }

  void set_side(RowValue side) {
    Row& row = row_of(side);
    const bool is_rhs = section_ == MpsSection::rhs;
    if (std::exchange(is_rhs ? row.has_rhs : row.has_range, true)) {
      lines_.warn("row " + quoted_row(side) + " is given a second value; the last one counts");
    }
    if (is_rhs && side.row == kObjective) {
      if (std::isinf(side.value.rounded)) lines_.fail("the objective's constant is infinite");
      model_.put(Place::offset, 0, model_.decimals().sum({0}, -side.value));
    } else if (row.type != 'n') {
      set_row_bounds(side.row, is_rhs, as_bound(side.value));
    } else if (!is_rhs) {
      lines_.warn("the range of the N row " + quoted_row(side) + " is ignored");
    }
  }

  /// Ranges wait for the end, since RANGES may come before RHS.
  void set_row_bounds(Index row, bool is_rhs, Decimal value) {
    if (!is_rhs) {
      ranges_.resize(rows_.size());
      ranges_[row] = value;
      return;
    }
    if (rows_[row].type != 'l') model_.put(Place::row_lower, row, value);
    if (rows_[row].type != 'g') model_.put(Place::row_upper, row, value);
    model_.check_row_bounds(row, lines_.number());
  }

  void apply_range(Index row, Decimal range) {
    const Decimal lower = model_.get(Place::row_lower, row);
    const Decimal upper = model_.get(Place::row_upper, row);
    const char type = rows_[row].type;
    if (std::isinf(lower.rounded) && std::isinf(upper.rounded)) {
      lines_.fail_at(0, "row " + quote(row_names_[row]) + " has a range on an infinite side");
    }
    Decimals& decimals = model_.decimals();
    const bool is_positive = decimals.is_less({0}, range);
    const Decimal width = is_positive ? range : -range;
    if (type == 'g' || (type == 'e' && is_positive)) {
      model_.put(Place::row_upper, row, as_bound(decimals.sum(lower, width)));
    } else {
      model_.put(Place::row_lower, row, as_bound(decimals.sum(upper, -width)));
    }
  }

  ParseError read_bound(const MpsFields& fields) {
    const std::string_view type = fields[0];
    const bool needs_value = is_any_keyword(type, {"up", "lo", "fx", "li", "ui"});
    if (!needs_value && !is_any_keyword(type, {"fr", "mi", "pl", "bv", "sc", "si"})) {
      return "unknown bound type " + quote(type);
    }
    if (fields.count < (needs_value ? 3U : 2U) || fields.count > 4) {
      return "expected a bound type, a set name, a column and a number";
    }
    const NameTable& columns = model_.columns();
    // Three fields of a type that needs no value are a set and a column, or a column and a value.
    const bool has_value = needs_value || fields.count == 4 ||
                           (fields.count == 3 && !std::isnan(parse_number(fields[2])) &&
                            columns.find(fields[2]) == kNotFound);
    const std::size_t at = fields.count - (has_value ? 2 : 1);
    const std::string_view text = has_value ? fields[at + 1] : "";
    const double value = has_value ? fields.number(at + 1) : kInfinity;
    if (std::isnan(value)) return not_a_number(text);
    bound_col_ = columns.find_after(bound_col_, fields.name(at));
    if (bound_col_ == kNotFound) return "unknown column " + quote(fields[at]);
    if (is_first_set(at == 2 ? fields[1] : "")) {
      set_bound(type, bound_col_, has_value ? model_.decimals().read(value, text) : Decimal{value});
    }
    return {};
  }

  void set_bound(std::string_view type, Index col, Decimal value) {
    const std::int64_t line = lines_.number();
    if (is_any_keyword(type, {"lo", "li", "fx"})) model_.set_lower(col, value, line);
    if (is_any_keyword(type, {"up", "ui", "fx", "sc", "si"})) model_.set_upper(col, value, line);
    if (is_any_keyword(type, {"mi", "fr"})) model_.set_lower(col, {-kInfinity}, line);
    if (is_any_keyword(type, {"pl", "fr"})) model_.set_upper(col, {kInfinity}, line);
    if (is_any_keyword(type, {"li", "ui", "bv", "si"})) model_.mark_integer(col);
    if (is_any_keyword(type, {"sc", "si"})) {
      if (value.rounded == 0)
        lines_.fail("solvers disagree on a semi-continuous bound of 0; write 1e30 for none");
      conditions_.add_semicontinuous(col);
    }
    if (is_keyword(type, "bv")) {
      model_.set_lower(col, {0}, line);
      model_.set_upper(col, {1}, line);
    }
  }

  void settle_sense() {
    model_.lp().sense =
        stated_sense_.value_or(maximize_comment_ > 0 ? Sense::maximize : Sense::minimize);
    if (maximize_comment_ == 0 || stated_sense_ == Sense::maximize) return;
    lines_.warn_at(maximize_comment_,
                   stated_sense_ ? "this comment says to maximize, but OBJSENSE says MIN and counts"
                                 : "the model is maximized, as this *SENSE comment says; other "
                                   "solvers may need OBJSENSE MAX");
  }

  LinearProgram finish() {
    settle_sense();
    LinearProgram& lp = model_.lp();
    if (!wanted_objective_.empty() && lp.objective_name != wanted_objective_) {
      lines_.fail_at(0, "OBJNAME names " + quote(wanted_objective_) + ", which is not an N row");
    }
    for (Index i = 0; i < std::ssize(ranges_); ++i) {
      if (rows_[i].has_range && rows_[i].type != 'n') apply_range(i, ranges_[i]);
    }
    for (Index j = 0; j < lp.cols(); ++j) {
      if (lp.integer[j] && !model_.has_bound(j)) model_.set_upper(j, {1}, 0);
    }
    model_.settle_negative_uppers(true);
    lp.row_names = std::move(row_names_).release();
    LinearProgram whole = std::move(model_).finish();
    conditions_.apply(whole);
    return whole;
  }

  LineReader& lines_;
  ModelAssembler model_;
  StatedConditions conditions_{lines_};
  bool by_columns_;
  MpsSection section_ = MpsSection::name;
  std::optional<Sense> stated_sense_;
  std::int64_t maximize_comment_ = 0;  ///< Its line, if there is one.
  std::string wanted_objective_;
  std::string set_name_;
  bool warned_of_other_set_ = false;
  bool in_user_cuts_ = false;
  bool in_integer_block_ = false;
  NameTable row_names_;
  std::vector<Row> rows_;
  Row objective_{'n'};
  std::vector<Decimal> ranges_;
  Index col_ = kNotFound;
  Index last_row_ = kNotFound;
  Index bound_col_ = kNotFound;
};

}  // namespace

LinearProgram read_mps(LineReader& lines, bool fixed, bool exact) {
  return MpsReader(lines, fixed, exact).read();
}

}  // namespace infimum::formats
