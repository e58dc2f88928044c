// The two forms of a block's data. docs/reference/sdp-files.md describes them.
#pragma once

#include "base/range.hpp"
#include "formats/io/input_file.hpp"
#include "infimum/sdp.hpp"

namespace infimum::formats {

/// What a block must hold, and what is wanted of it.
struct BlockRequest {
  SdpShape shape;
  Index variables = 0;
  int precision = 0;
  Range kept_rows;  ///< Of B.
  const StopToken* stop = nullptr;

  /// All zeros.
  [[nodiscard]] SampledBlock make_block() const {
    return {BigMatrix(shape.rows(), 1, precision),
            BigMatrix(kept_rows.size, variables, precision),
            {BigMatrix(shape.basis_size(0), shape.points, precision),
             BigMatrix(shape.basis_size(1), shape.points, precision)}};
  }
};

// Both throw InputError and Interrupted.

[[nodiscard]] SampledBlock read_json_block(InputFile input, const BlockRequest& request);
[[nodiscard]] SampledBlock read_binary_block(ByteSource& bytes, const BlockRequest& request);

}  // namespace infimum::formats
