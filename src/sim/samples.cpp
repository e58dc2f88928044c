#include "sim/samples.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"
#include "l1/design/mapped_prefetcher.hpp"
#include "sim/sim_kernels.hpp"

namespace infimum::sim {
namespace {

constexpr Index kNumbersBetweenPolls = 1 << 20;

}  // namespace

Samples::Samples(const Matrix& matrix, std::string_view name, const std::function<void()>& poll)
    : count_(rows_of(matrix)), width_(cols_of(matrix)) {
  if (const auto* dense = std::get_if<DenseArray>(&matrix)) {
    dense_ = *dense;
  } else if (const auto* sparse = std::get_if<std::shared_ptr<const SparseMatrix>>(&matrix)) {
    if (!has_valid_indices(**sparse))
      throw InputError(fmt::format("the indices of {} are not valid", name));
    transposed_ = transpose(**sparse);
  } else {
    throw InputError(fmt::format("{} must be a dense or sparse matrix, not an operator", name));
  }
  const Index most = 1 + kNumbersBetweenPolls / std::max(width_, 1);
  Range{0, width_ > 0 ? count_ : 0}.for_parts(most, [&](Range part) {
    poll();
    release();
    if (!are_plainly_finite(part)) require_finite(part, name);
  });
}

bool Samples::are_plainly_finite(Range samples) const {
  const std::size_t count = static_cast<std::size_t>(samples.size) * width_;
  if (const auto* floats = stored<float>(samples.first))
    return sim_kernels().are_floats_finite({floats, count});
  const auto* doubles = stored<double>(samples.first);
  return doubles != nullptr && sim_kernels().are_doubles_finite({doubles, count});
}

void Samples::require_finite(Range samples, std::string_view name) const {
  Vector numbers(width_);
  for (Index sample = samples.first; sample < samples.end(); ++sample) {
    read(sample, numbers);
    const auto bad = std::ranges::find_if(numbers, [](double x) { return !std::isfinite(x); });
    if (bad == numbers.end()) continue;
    throw InputError(fmt::format("row {}, column {} of {} is {}, and every number must be finite",
                                 sample + 1, bad - numbers.begin() + 1, name,
                                 std::isnan(*bad) ? "NaN" : "infinite"));
  }
}

void Samples::require_width(Index inputs) const {
  if (width_ == inputs) return;
  const char* hint = width_ == inputs + 1 ? "; is one column a label?"
                     : count_ == inputs   ? "; each sample must be a row"
                                          : "";
  throw InputError(fmt::format("the width of the inputs is {} columns, but the model takes {}{}",
                               width_, inputs, hint));
}

void Samples::read(Index sample, Out out) const {
  if (transposed_.cols > 0) {
    std::ranges::fill(out, 0);
    for (Index k = transposed_.start[sample]; k < transposed_.start[sample + 1]; ++k) {
      out[transposed_.index[k]] = transposed_.value[k];
    }
  } else if (dense_.layout == Layout::by_rows) {
    dense_.read(static_cast<std::size_t>(sample) * width_, out);
  } else {
    for (std::size_t col = 0; col < out.size(); ++col) {
      dense_.read(col * count_ + sample, out.subspan(col, 1));
    }
  }
}

void Samples::release() const {
  const std::size_t bytes = size_of(dense_.element) * dense_.rows * dense_.cols;
  l1::MappedPrefetcher(dense_.data, bytes, dense_.is_mapped).release(0, bytes);
}

}  // namespace infimum::sim
