#include <fmt/core.h>

#include <istream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "base/rational.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/text_stream.hpp"
#include "formats/lp/solution_format.hpp"
#include "infimum/lp_files.hpp"
#include "linalg/sparse/sparse_dot.hpp"

namespace infimum {
namespace formats {
namespace {

/// The values of one JSON object, in the order of the model's rows or columns.
struct KeyedValues {
  KeyedValues(const NameTable& keys, std::string_view noun)
      : names(&keys), kind(noun), values(keys.size(), std::nan("")) {}

  const NameTable* names;
  std::string_view kind;
  std::vector<double> values;          ///< NaN until given.
  std::vector<std::string> fractions;  ///< In a member that ends in _exact.
  Index last = kNotFound;
  std::string unknown;  ///< The first key that the model lacks, in quotes.
  std::int64_t unknown_line = 0;
};

/// Receives the events of the JSON parser. Members that it does not know are skipped.
class SolutionReader : public nlohmann::json::json_sax_t {
 public:
  SolutionReader(TextStream& text, const LinearProgram& lp)
      : text_(text),
        cols_(solution_keys(lp.col_names, lp.cols(), "C")),
        rows_(solution_keys(lp.row_names, lp.rows(), "R")) {}

  std::vector<double> read_point() && {
    parse();
    if (!members_.contains("x")) throw InputError(text_.name(), 0, "the solution has no \"x\"");
    return take("x", cols_, true);
  }

  LpSolution read() && {
    parse();
    for (const char* member : {"format_version", "status"}) {
      if (!members_.contains(member)) {
        throw InputError(text_.name(), 0, fmt::format("the solution has no \"{}\"", member));
      }
    }
    solution_.x = take("x", cols_);
    solution_.reduced_costs = take("reduced_costs", cols_);
    solution_.y = take("y", rows_);
    if (solution_.status == Status::unbounded) solution_.primal_ray = take("ray", cols_);
    if (solution_.status == Status::infeasible) solution_.dual_ray = take("ray", rows_);
    take_fractions();
    if (is_integer_) solution_.search = search_;
    if (members_.contains("basis")) {
      solution_.basis = {take_statuses("basis.columns", cols_), take_statuses("basis.rows", rows_)};
    }
    return std::move(solution_);
  }

  bool null() override { return (depth_ == 1 && member_ == "objective") || other_value("null"); }
  bool boolean(bool value) override {
    if (depth_ == 1 && member_ == "integer") is_integer_ = value;
    return other_value(value ? "true" : "false");
  }
  bool binary(binary_t& /*value*/) override { return other_value("binary data"); }
  bool number_integer(number_integer_t value) override {
    return number(static_cast<double>(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return number(static_cast<double>(value));
  }
  bool number_float(double value, const std::string& /*text*/) override { return number(value); }

  bool string(std::string& text) override {
    if (depth_ == 1 && member_ == "status") {
      const auto status = parse_status(text);
      if (!status || status == Status::feasible || status == Status::cutoff)
        fail("unknown status " + quote(text));
      solution_.status = *status;
      return true;
    }
    if (holds_fractions() && (!open_.empty() || member_ == "objective_exact")) {
      return store_fraction(text);
    }
    const auto* found = std::find(kBasisStatusNames.begin(), kBasisStatusNames.end(), text);
    if (!in_basis_list() || found == kBasisStatusNames.end()) return other_value(quote(text));
    return store(static_cast<double>(found - kBasisStatusNames.begin()));
  }

  bool start_object(std::size_t /*size*/) override {
    if (open_.empty() && names_keyed_object()) {
      const bool is_by_row = member_.starts_with('y') || member_ == "basis.rows";
      if (!is_by_row) open(cols_, "column");
      if (is_by_row || member_.starts_with("ray")) open(rows_, "row");
    } else if (depth_ == 1 && member_ == "basis") {
      in_basis_ = true;
    } else if (depth_ > 0) {
      other_value("an object");
    }
    return descend();
  }

  bool end_object() override {
    open_.clear();
    if (--depth_ == 1) in_basis_ = false;
    return true;
  }

  bool start_array(std::size_t /*size*/) override { return other_value("a list") && descend(); }
  bool end_array() override {
    --depth_;
    return true;
  }

  bool key(std::string& text) override {
    if (!open_.empty()) {
      key_ = text;
    } else if (depth_ == (in_basis_ ? 2 : 1)) {
      member_ = in_basis_ ? "basis." + text : text;
      if (!members_.insert(member_).second) fail(quote(member_) + " appears twice");
    }
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) override {
    fail(describe_json_error(token, error.what()));
  }

 private:
  void parse() {
    std::istream stream(&text_);
    nlohmann::json::sax_parse(stream, static_cast<json_sax*>(this));
  }

  [[noreturn]] void fail(const std::string& cause) {
    throw InputError(text_.name(), text_.line(), cause);
  }

  [[nodiscard]] bool in_basis_list() const { return in_basis_ && !open_.empty(); }
  [[nodiscard]] bool holds_fractions() const {
    return member_ == "objective_exact" || member_ == "x_exact" || member_ == "y_exact" ||
           member_ == "ray_exact";
  }
  [[nodiscard]] bool names_keyed_object() const {
    if (in_basis_) return depth_ == 2 && (member_ == "basis.columns" || member_ == "basis.rows");
    return depth_ == 1 && (member_ == "x" || member_ == "y" || member_ == "reduced_costs" ||
                           member_ == "ray" || (holds_fractions() && member_ != "objective_exact"));
  }

  bool descend() {
    if (++depth_ > kMaxJsonDepth) fail(fmt::format("the JSON nests over {} deep", kMaxJsonDepth));
    return true;
  }

  /// The status may follow the ray, so a ray is opened both by column and by row.
  void open(const NameTable& names, std::string_view kind) {
    open_.push_back(&objects_.try_emplace({member_, &names}, names, kind).first->second);
  }

  /// A value that nothing takes: an error, unless it is in a member that this version lacks.
  bool other_value(const std::string& found) {
    if (depth_ == 0) fail("a solution must be a JSON object, not " + found);
    if (!open_.empty()) {
      fail(fmt::format("{} in {} must be {}, not {}", quote(key_), quote(member_),
                       in_basis_           ? "basic, at_lower, at_upper or at_zero"
                       : holds_fractions() ? "a fraction in quotes"
                                           : "a number",
                       found));
    }
    if (names_keyed_object() || (depth_ == 1 && member_ == "basis")) {
      fail(quote(member_) + " must be an object keyed by name, not " + found);
    }
    if (member_ == "status" || member_ == "objective_exact")
      fail(quote(member_) + " must be a string, not " + found);
    if (member_ == "format_version" || member_ == "objective") {
      fail(quote(member_) + " must be a number, not " + found);
    }
    return true;
  }

  bool number(double value) {
    if (!open_.empty() && !in_basis_ && !holds_fractions()) return store(value);
    if (depth_ == 1 && member_ == "bound") search_.bound = value;
    if (depth_ == 1 && member_ == "gap") search_.gap = value;
    if (depth_ == 1 && member_ == "nodes")
      search_.nodes = std::llround(std::clamp(value, 0.0, 1e18));
    if (member_ == "objective") {
      solution_.objective = value;
    } else if (member_ != "format_version") {
      other_value("a number");
    } else if (value != kSolutionFormatVersion) {
      fail(fmt::format("format_version {} is {}; this infimum reads version {}", value,
                       value > kSolutionFormatVersion ? "newer" : "unknown",
                       kSolutionFormatVersion));
    }
    return true;
  }

  bool store(double value) {
    for (KeyedValues* object : open_) {
      const Index at = object->last = object->names->find_after(object->last, key_);
      if (at != kNotFound) {
        if (!std::isnan(object->values[at]))
          fail(quote(key_) + " appears twice in " + quote(member_));
        object->values[at] = value;
      } else if (object->unknown.empty()) {
        object->unknown = quote(key_);
        object->unknown_line = text_.line();
      }
    }
    return true;
  }

  bool store_fraction(const std::string& text) {
    if (!parse_rational(text))
      fail(fmt::format("{} in {} is no fraction", quote(text), quote(member_)));
    if (open_.empty()) exact_.objective = text;
    store(0);
    for (KeyedValues* object : open_) {
      object->fractions.resize(object->values.size());
      if (object->last != kNotFound) object->fractions[object->last] = text;
    }
    return true;
  }

  void take_fractions() {
    const auto fractions = [this](const std::string& member, const NameTable& names) {
      if (take(member, names).empty()) return std::vector<std::string>();
      return std::move(objects_.at({member, &names}).fractions);
    };
    if (!members_.contains("x_exact") && !members_.contains("ray_exact")) return;
    exact_.x = fractions("x_exact", cols_);
    exact_.y = fractions("y_exact", rows_);
    exact_.ray = fractions("ray_exact", solution_.status == Status::unbounded ? cols_ : rows_);
    solution_.exact = std::move(exact_);
  }

  /// Mismatches wait until here, so that only a well-formed file reports one.
  std::vector<double> take(const std::string& member, const NameTable& names,
                           bool may_lack = false) {
    const auto found = objects_.find({member, &names});
    if (found == objects_.end()) return {};
    KeyedValues& object = found->second;
    if (!object.unknown.empty()) {
      throw SolutionMismatch(text_.name(), object.unknown_line,
                             fmt::format("the model has no {} {}", object.kind, object.unknown));
    }
    for (Index k = 0; k < names.size() && !may_lack; ++k) {
      if (!std::isnan(object.values[k])) continue;
      throw SolutionMismatch(
          text_.name(), 0,
          fmt::format("'{}' lacks the {} {}", member, object.kind, quote(names[k])));
    }
    return std::move(object.values);
  }

  std::vector<BasisStatus> take_statuses(const std::string& member, const NameTable& names) {
    if (!objects_.contains({member, &names})) {
      throw InputError(text_.name(), 0, "the solution has a basis without " + quote(member));
    }
    std::vector<BasisStatus> statuses;
    statuses.reserve(names.size());
    for (const double code : take(member, names)) {
      statuses.push_back(static_cast<BasisStatus>(static_cast<int>(code)));
    }
    return statuses;
  }

  TextStream& text_;
  NameTable cols_;
  NameTable rows_;
  LpSolution solution_;
  ExactSolution exact_;
  SearchRecord search_;
  bool is_integer_ = false;
  std::map<std::pair<std::string, const NameTable*>, KeyedValues> objects_;
  std::vector<KeyedValues*> open_;
  std::set<std::string> members_;
  std::string member_;  ///< Such as "x" or "basis.rows".
  std::string key_;
  int depth_ = 0;
  bool in_basis_ = false;
};

}  // namespace

std::vector<double> read_partial_point(TextStream& text, const LinearProgram& lp) {
  return SolutionReader(text, lp).read_point();
}

}  // namespace formats

LpSolution read_solution(const std::filesystem::path& path, const LinearProgram& lp) {
  validate(lp);
  formats::TextStream text(path);
  LpSolution solution = formats::SolutionReader(text, lp).read();
  if (std::ssize(solution.x) == lp.cols() && solution.status != Status::infeasible) {
    solution.row_activity = times(lp.matrix, solution.x);
  }
  return solution;
}

}  // namespace infimum
