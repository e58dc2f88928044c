#pragma once

#include <filesystem>
#include <fstream>

#include "infimum/sdp.hpp"

namespace infimum::formats {

/// A folder's iterations.json, which is valid JSON after every step. An earlier one is renamed.
class IterationLog {
 public:
  /// Throws InputError.
  explicit IterationLog(const std::filesystem::path& folder);

  /// False if the step could not be written.
  [[nodiscard]] bool add(const SdpStep& step);

 private:
  std::ofstream file_;
  bool is_empty_ = true;
};

}  // namespace infimum::formats
