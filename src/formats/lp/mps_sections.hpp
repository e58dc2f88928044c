#pragma once

#include <optional>
#include <string_view>

#include "formats/io/text.hpp"

namespace infimum::formats {

/// Those before `rows` hold settings, and those from it on hold lines of fields.
enum class MpsSection {
  name,
  sense,
  objective_name,
  rows,
  columns,
  rhs,
  ranges,
  bounds,
  sets,
  indicators,
  end
};

inline std::optional<MpsSection> mps_section_of(std::string_view word) {
  if (is_keyword(word, "name")) return MpsSection::name;
  if (is_any_keyword(word, {"objsense", "objsens", "objsence"})) return MpsSection::sense;
  if (is_keyword(word, "objname")) return MpsSection::objective_name;
  if (is_any_keyword(word, {"rows", "lazycons", "usercuts"})) return MpsSection::rows;
  if (is_keyword(word, "columns")) return MpsSection::columns;
  if (is_keyword(word, "rhs")) return MpsSection::rhs;
  if (is_keyword(word, "ranges")) return MpsSection::ranges;
  if (is_keyword(word, "bounds")) return MpsSection::bounds;
  if (is_any_keyword(word, {"sos", "sets"})) return MpsSection::sets;
  if (is_keyword(word, "indicators")) return MpsSection::indicators;
  if (is_keyword(word, "endata")) return MpsSection::end;
  return std::nullopt;
}

/// The sense that a comment such as PuLP's *SENSE:Maximize records.
inline std::optional<Sense> commented_sense(std::string_view line) {
  line = trim(line);
  const std::size_t colon = line.find(':');
  if (!line.starts_with('*') || colon == kNone) return std::nullopt;
  if (!is_keyword(trim(line.substr(1, colon - 1)), "sense")) return std::nullopt;
  return parse_sense(trim(line.substr(colon + 1)));
}

/// What a section holds, if it is one that is not linear.
inline std::string_view refused_mps_content(std::string_view word) {
  if (is_any_keyword(word, {"quadobj", "qmatrix", "qsection", "qcmatrix", "quads", "hessian"})) {
    return "quadratic terms";
  }
  if (is_keyword(word, "csection")) return "conic constraints";
  if (is_keyword(word, "gencons")) return "general constraints";
  if (is_any_keyword(word, {"pwlobj", "pwlnam", "pwlcon"})) return "piecewise-linear terms";
  return {};
}

}  // namespace infimum::formats
