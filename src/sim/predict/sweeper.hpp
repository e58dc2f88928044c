#pragma once

#include "sim/predict/sliced_model.hpp"
#include "sim/samples.hpp"

namespace infimum::sim {

/// Takes samples through a triangular model, in the arithmetic of `Real`. For one thread.
template <class Real>
class Sweeper {
 public:
  Sweeper(const SlicedModel& model, const Samples& samples);

  /// Writes Cx + Du for up to kSweepLanes samples, one sample after the other.
  void run(Range chosen, double* outputs);

 private:
  template <class Number>
  void run(const Number* inputs, Index count, double* outputs);
  /// Fills the slots of the inputs, each of `kStride` numbers. Spare lanes repeat the last sample.
  template <int kStride, class Number>
  void load(const Number* inputs, Index count);

  const SlicedModel& model_;
  const Samples& samples_;
  SweepKernels<Real> kernels_ = sweep_kernels<Real>();
  /// Not zeroed, as a sweep writes each before it reads it.
  std::unique_ptr<Real[], decltype(&release_aligned)> slots_;
  Vector converted_;  ///< Samples that are not stored as rows of floats or doubles.
};

}  // namespace infimum::sim
