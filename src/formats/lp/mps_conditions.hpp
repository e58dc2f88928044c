// The lines of the MPS sections SOS and INDICATORS.
#pragma once

#include "formats/lp/mps_fields.hpp"
#include "formats/lp/stated_conditions.hpp"

namespace infimum::formats {

/// "S1 name", or a member: "x 5", "x:5", "x" or "name x 5".
ParseError read_set_line(const MpsFields& fields, const NameTable& columns,
                         StatedConditions& conditions);
/// "IF row column 1".
ParseError read_indicator(const MpsFields& fields, const NameTable& rows, const NameTable& columns,
                          StatedConditions& conditions);

}  // namespace infimum::formats
