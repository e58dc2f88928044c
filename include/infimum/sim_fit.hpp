// A trained network and sample inputs to a sparse, well-posed implicit model.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

#include "infimum/implicit_model.hpp"
#include "infimum/sim_rows.hpp"

namespace infimum {

/// What a unit may depend on: what it does in the network; the inputs and all earlier layers; or
/// everything but itself.
enum class SimMask { network, layers, diagonal };
inline constexpr std::array<std::string_view, 3> kSimMaskNames{"network", "layers", "diagonal"};

/// Give one of `sparsity` and `lambda`. At 0, either gives the rescaled network itself.
struct SimOptions : RowSolverOptions {
  /// The share of the network's weights to drop, at least.
  std::optional<double> sparsity;
  /// The penalty on a unit of typical influence, with its target and features standardised.
  std::optional<double> lambda;
  SimMask mask = SimMask::network;

  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{.name = "mask",
                     .help =
                         "A unit may use its own connections, any earlier layer, or any other unit",
                     .choices = kSimMaskNames},
          self.mask);
    RowSolverOptions::describe(self, visit);
  }
};

/// The model at its fixed point against the network.
struct Agreement {
  Index samples = 0;
  bool is_held_out = false;  ///< With under ten samples, none is set aside.
  double same_class = 0;     ///< The share of samples with the same largest output.
  /// ‖y − y₀‖ / ‖y₀‖ over all samples, before the output function; infinite if not measured.
  double relative_error = std::numeric_limits<double>::infinity();
};

struct SimFit {
  /// `optimal` once every row has passed the check, before trimming and the refit.
  Status status = Status::optimal;
  /// After a stop in ADMM, its last point. None after an earlier one.
  std::optional<ImplicitModel> model;
  Agreement agreement;
  double lambda = 0;
  double residual = 0;  ///< As in RowSolution.
  std::int64_t iterations = 0;
  double iteration_seconds = 0;
  double iteration_flops = 0;  ///< In this rank's matrix products.
  double seconds = 0;
};

/// `inputs` is samples × features, dense or sparse. A network that cannot be rescaled to meet κ is
/// fitted without that bound, and its model is well posed by being triangular. Throws InputError if
/// the mask then allows feedback, or if the fit would not fit in memory.
[[nodiscard]] SimFit fit_implicit_model(const Network& network, const Matrix& inputs,
                                        const SimOptions& options, const Control& control = {});

/// Throws InputError if this many units and inputs are plainly too many for a fit.
void require_room_for_fit(std::int64_t width, std::int64_t memory_limit);

}  // namespace infimum
