#include "lp/fpga/kept_device.hpp"

namespace infimum::lp {
namespace {

constexpr int kFixedBounds = 4;

std::vector<int> bound_kinds_of(const SimplexState& state) {
  std::vector<int> kinds(state.variables());
  for (Index v = 0; v < state.variables(); ++v) {
    const auto [lower, upper] = state.true_bounds(v);
    kinds[v] = lower == upper ? kFixedBounds
                              : (std::isfinite(lower) ? 1 : 0) + (std::isfinite(upper) ? 2 : 0);
  }
  return kinds;
}

}  // namespace

ResidentTableau::ResidentTableau(const SimplexState& state, FpgaForm own_form,
                                 device::TableauRun own_run)
    : form(std::move(own_form)),
      run(std::move(own_run)),
      matrix_(state.lp.matrix),
      bound_kinds_(bound_kinds_of(state)) {}

bool ResidentTableau::suits(const SimplexState& state, const Basis& start) const {
  const SparseMatrix& a = state.lp.matrix;
  const auto agree = [](BasisStatus x, BasisStatus y) {
    return (x == BasisStatus::basic) == (y == BasisStatus::basic);
  };
  return a.start == matrix_.start && a.index == matrix_.index && a.value == matrix_.value &&
         bound_kinds_of(state) == bound_kinds_ &&
         std::ranges::equal(start.cols, answer.cols, agree) &&
         std::ranges::equal(start.rows, answer.rows, agree);
}

device::ChannelUse channel_for(const std::string& list, KeptDevice* kept) {
  if (kept != nullptr && kept->is_lent) return device::ChannelUse(kept->channel);
  device::ChannelUse use = device::open_channel(device::split_devices(list).front(),
                                                kept != nullptr ? kept->channel : nullptr);
  if (kept != nullptr) {
    kept->channel = use.shared();
    kept->was_open = kept->channel->is_identified;
  }
  return use;
}

}  // namespace infimum::lp
