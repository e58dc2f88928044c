#include "formats/lp/mps_conditions.hpp"

#include <cmath>

namespace infimum::formats {

ParseError read_set_line(const MpsFields& fields, const NameTable& columns,
                         StatedConditions& conditions) {
  std::string_view name = fields[fields.count == 3 ? 1 : 0];
  std::string_view weight = fields.count > 1 ? fields[fields.count - 1] : "";
  if (const std::size_t colon = name.rfind(':');
      fields.count == 1 && colon != kNone && colon > 0 && columns.find(name) == kNotFound) {
    weight = name.substr(colon + 1);
    name = name.substr(0, colon);
  }
  const Index col = fields.count <= 3 ? columns.find(name) : kNotFound;
  const double value = weight.empty() ? std::nan("") : parse_number(weight);
  if (col != kNotFound && (weight.empty() || !std::isnan(value))) {
    conditions.add_member(col, value);
  } else if (is_any_keyword(fields[0], {"s1", "s2"})) {
    conditions.begin_set(fields[0][1] - '0');
  } else {
    return col == kNotFound ? "expected S1, S2 or a column, but found " + quote(name)
                            : not_a_number(weight);
  }
  return {};
}

ParseError read_indicator(const MpsFields& fields, const NameTable& rows, const NameTable& columns,
                          StatedConditions& conditions) {
  if (fields.count != 4 || !is_keyword(fields[0], "if"))
    return "expected IF, a row, a column and 0 or 1";
  const Index row = rows.find(fields[1]);
  const Index col = columns.find(fields[2]);
  if (row == kNotFound) return "unknown row " + quote(fields[1]);
  if (col == kNotFound) return "unknown column " + quote(fields[2]);
  conditions.add_indicator(row, col, fields.number(3));
  return {};
}

}  // namespace infimum::formats
