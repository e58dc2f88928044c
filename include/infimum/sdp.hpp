// Solving a polynomial matrix program, as the block semidefinite program
//
//   primal: minimise b₀ + c·x,  with X = Σ xₐAₐ ⪰ 0 and Bᵀx = b;
//   dual:   maximise b₀ + b·y,  with Tr(AₐY) + (By)ₐ = cₐ and Y ⪰ 0.
//
// The user's program is the dual. Every bit of the result is the same on any threads and ranks.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/pmp.hpp"
#include "infimum/sdp_options.hpp"
#include "infimum/status.hpp"

namespace infimum {

struct SdpShape {
  Index order = 0;  ///< Of the polynomial matrix.
  Index points = 0;

  /// The row of entry (r, c), for r ≤ c, at the first point.
  [[nodiscard]] Index row_of(Index r, Index c) const { return (c * (c + 1) / 2 + r) * points; }
  [[nodiscard]] Index rows() const { return row_of(0, order); }
  [[nodiscard]] Index basis_size(int parity) const { return (points + 1 - parity) / 2; }
  /// Of the block of X, and of Y, with this parity.
  [[nodiscard]] Index cone_order(int parity) const { return order * basis_size(parity); }

  bool operator==(const SdpShape&) const = default;
};

struct SampledBlock {
  BigMatrix c;
  BigMatrix b;  ///< The block's rows of B.
  /// For each parity, a column vₖ for each point: Aₐ = ⊕ ½(E_rc + E_cr) ⊗ vₖvₖᵀ.
  std::array<BigMatrix, 2> bases;
};

/// How a block was sampled, which its spectrum needs.
struct BlockSampling {
  std::string file;  ///< That it came from.
  Index order = 0;
  Prefactor prefactor;
  Prefactor reduced_prefactor;
  Decimals points;
  Decimals scalings;
  Decimals reduced_scalings;
};

/// Vectors are matrices of one column. Maps hold this rank's blocks, by their number.
struct SampledProgram {
  BigMatrix objective;           ///< b₀, then b.
  BigMatrix normalization;       ///< Empty unless it was given.
  std::vector<SdpShape> shapes;  ///< Of all blocks.
  std::map<Index, SampledBlock> blocks;
  double seconds = 0;                        ///< That the sampling took.
  std::map<Index, BlockSampling> samplings;  ///< Empty if the program was read in sampled form.

  [[nodiscard]] Index variables() const { return objective.rows() - 1; }
  [[nodiscard]] int precision() const { return objective.precision(); }
};

struct BlockPoint {
  BigMatrix x;
  std::array<BigMatrix, 2> primal;  ///< X, by parity.
  std::array<BigMatrix, 2> dual;    ///< Y.
};

struct SdpPoint {
  BigMatrix y;
  std::map<Index, BlockPoint> blocks;
};

/// In decimals that read back exactly, like all reals here.
struct SdpFigures {
  std::string primal_objective;
  std::string dual_objective;
  std::string gap;
  std::string primal_error;
  std::string dual_error;
};

/// A completed step, under the names and in the order of SDPB's iterations.json.
struct SdpStep {
  std::int64_t iteration = 0;
  double total_seconds = 0;
  double seconds = 0;
  std::vector<std::pair<std::string, std::string>> figures;
};

struct SdpHooks {
  /// Called on every rank.
  std::function<void(const SdpStep&)> on_step;
  /// Called on all ranks together, between steps, once in `checkpoint_interval` seconds.
  std::function<void(const SdpPoint&)> on_checkpoint;
  double checkpoint_interval = 3600;
  /// Called after each such checkpoint, with the number of the next step and this rank's c − By.
  std::function<void(std::int64_t, const std::map<Index, BigMatrix>&)> on_slacks;
};

/// What separate code recomputed from the sampled program and the point.
struct SdpEvidence {
  bool passed = false;
  bool is_positive = false;  ///< X and Y are symmetric and positive definite.
  SdpFigures figures;
};

/// The terminate_reason after a stop request.
inline constexpr std::string_view kSignalReason = "SIGTERM signal received";

struct SdpResult {
  Status status = Status::interrupted;
  std::string terminate_reason;  ///< In SDPB's words, where it has them.
  std::string trouble;           ///< What went wrong, and its likely cause; or empty.
  bool has_broken_down = false;  ///< A factorisation failed, so the point is no use as a start.
  SdpFigures figures;
  std::optional<SdpEvidence> evidence;  ///< For the statuses `optimal` and `feasible`.

  SdpPoint point;
  BigMatrix z;  ///< Empty unless the program has a normalization.
  std::map<Index, BigMatrix> c_minus_by;
  std::vector<SdpShape> shapes;

  std::int64_t iterations = 0;
  double seconds = 0;                                         ///< With the sampling.
  std::vector<std::pair<std::string, double>> phase_seconds;  ///< The sampling comes first.
  /// The steps, among `iterations`, after which a given start was dropped for a cold one.
  std::optional<std::int64_t> cold_restart_after;
};

/// Each rank keeps a share of the blocks. Throws InputError or Interrupted, on all ranks alike.
[[nodiscard]] SampledProgram sample(const ProgramSource& source, const SdpOptions& options = {},
                                    const Control& control = {});
[[nodiscard]] SampledProgram sample(const PolynomialProgram& program,
                                    const SdpOptions& options = {}, const Control& control = {});

/// Works at the program's precision. `start` must have the program's shape and this rank's blocks.
/// Blocks may move between ranks, so the result may hold others. A start that belongs to another
/// program gives way to a cold one if it stalls or fails.
[[nodiscard]] SdpResult solve_sdp(SampledProgram program, const SdpOptions& options = {},
                                  const Control& control = {},
                                  std::optional<SdpPoint> start = std::nullopt,
                                  const SdpHooks& hooks = {});
[[nodiscard]] SdpResult solve_sdp(const PolynomialProgram& program, const SdpOptions& options = {},
                                  const Control& control = {});

}  // namespace infimum
