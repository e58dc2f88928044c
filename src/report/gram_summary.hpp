#pragma once

#include <string_view>

#include "infimum/big_product.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kGramMethod = "crt";

/// What was read for `gram`.
struct GramInput {
  Index rows = 0;
  Index cols = 0;
  int precision = 0;
  double read_seconds = 0;
};

[[nodiscard]] Summary gram_summary(const GramInput& input, const ProductResult& result, int ranks);

}  // namespace infimum
