// The reader and writer of each model format. Readers start at the model's first line.
#pragma once

#include "formats/io/file_monitor.hpp"
#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "infimum/lp_files.hpp"

namespace infimum::formats {

/// With `fixed`, a line that makes sense both by columns and by words is read by columns.
[[nodiscard]] LinearProgram read_mps(LineReader& lines, bool fixed, bool exact);
[[nodiscard]] LinearProgram read_lp(LineReader& lines, bool exact);

void write_mps(OutputFile& out, const LinearProgram& lp, bool fixed, FileMonitor& monitor);
void write_lp(OutputFile& out, const LinearProgram& lp, FileMonitor& monitor);

/// Tells the format from the first lines and leaves `lines` before the model, past any title.
/// A format other than `automatic` is taken as given.
[[nodiscard]] ModelFormat find_model(LineReader& lines, ModelFormat format);

}  // namespace infimum::formats
