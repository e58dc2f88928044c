#include "sim/predict/sweeper.hpp"

namespace infimum::sim {
namespace {

/// A sweep of all lanes costs about as much as this many sweeps of one sample.
constexpr Index kLeastBatch = 3;

}  // namespace

template <class Real>
Sweeper<Real>::Sweeper(const SlicedModel& model, const Samples& samples)
    : model_(model),
      samples_(samples),
      slots_(AlignedAllocator<Real>().allocate(
                 model.slots() * (samples.count() < kLeastBatch ? 1 : kSweepLanes<Real>)),
             release_aligned) {}

template <class Real>
void Sweeper<Real>::run(Range chosen, double* outputs) {
  if (const auto* floats = samples_.stored<float>(chosen.first))
    return run(floats, chosen.size, outputs);
  if (const auto* doubles = samples_.stored<double>(chosen.first))
    return run(doubles, chosen.size, outputs);
  const std::size_t width = samples_.width();
  converted_.resize(width * chosen.size);
  for (Index k = 0; k < chosen.size; ++k)
    samples_.read(chosen.first + k, Out(converted_).subspan(k * width, width));
  run(converted_.data(), chosen.size, outputs);
}

template <class Real>
template <class Number>
void Sweeper<Real>::run(const Number* inputs, Index count, double* outputs) {
  const Range slots = model_.output_slots();
  if (count < kLeastBatch) {
    for (Index k = 0; k < count; ++k, inputs += samples_.width()) {
      load<1>(inputs, 1);
      kernels_.sweep_one(model_.sweep<Real>(), slots_.get());
      outputs = std::copy_n(slots_.get() + slots.first, slots.size, outputs);
    }
    return;
  }
  load<kSweepLanes<Real>>(inputs, count);
  kernels_.sweep_lanes(model_.sweep<Real>(), slots_.get());
  for (Index lane = 0; lane < count; ++lane) {
    for (Index slot = slots.first; slot < slots.end(); ++slot)
      *outputs++ = slots_[std::size_t{kSweepLanes<Real>} * slot + lane];
  }
}

template <class Real>
template <int kStride, class Number>
void Sweeper<Real>::load(const Number* inputs, Index count) {
  std::array<const Number*, kStride> rows{};
  for (Index lane = 0; lane < kStride; ++lane)
    rows[lane] = inputs + static_cast<std::size_t>(std::min(lane, count - 1)) * samples_.width();
  Real* slot = slots_.get();
  for (const Index input : model_.used_inputs()) {
    for (const Number* row : rows) *slot++ = static_cast<Real>(row[input]);
  }
  std::fill_n(slot, kStride, 0);
}

template class Sweeper<float>;
template class Sweeper<double>;

}  // namespace infimum::sim
