#pragma once

#include <span>

#include "sdp/sampling/matrix_sampling.hpp"

namespace infimum::sdp {

/// Samples the matrices of one rank as they come, a few at a time on all its threads.
class ProgramSampler {
 public:
  /// For all ranks to call.
  ProgramSampler(const SdpOptions& options, const Control& control);

  /// `label` is its number in messages. Throws InputError and Interrupted.
  void take(Index label, PolynomialMatrix matrix);
  /// For all ranks to call. `numbers` are those of the matrices taken, among `count` in all. Throws
  /// InputError or Interrupted, on all ranks alike.
  [[nodiscard]] SampledProgram finish(const PolynomialProgram& head, std::span<const Index> numbers,
                                      Index count);

 private:
  void compute(std::size_t count, const std::function<void(Index)>& task);
  void sample_waiting();
  void take_head(const PolynomialProgram& head);
  void eliminate(std::span<const Index> numbers);

  const Cluster& cluster_;
  std::int64_t max_poles_;
  Algebra algebra_;
  std::vector<std::pair<Index, PolynomialMatrix>> waiting_;
  double waiting_bytes_ = 0;
  std::vector<std::pair<Index, SampledMatrix>> sampled_;
  SampledProgram program_;
};

}  // namespace infimum::sdp
