// A model at some basis as the chip takes it. The chip knows only variables that are at least
// zero, so each is the distance of one of ours from one of its bounds. A basic variable has a row
// for each finite bound; a nonbasic one has a column, and a row if it has a second bound. A free
// nonbasic variable has a column for each direction.
//
// The chip knows only the primal method, too. For the dual method it gets the dual form: minus the
// transposed tableau, with the reduced costs as right-hand sides and the distances as costs.
#pragma once

#include "device/fpga/tableau_image.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {

/// Every state must have its values and reduced costs.
class FpgaForm {
 public:
  FpgaForm(const SimplexState& state, bool is_dual);

  [[nodiscard]] bool is_dual() const { return is_dual_; }
  /// With the row of costs.
  [[nodiscard]] std::size_t rows() const { return distances_.size() - cols_ + 1; }
  [[nodiscard]] std::size_t cols() const { return cols_; }

  /// Computes the tableau in double precision, and scales it to suit the format.
  [[nodiscard]] device::TableauImage image(SimplexState& state, const device::NumberFormat& format);
  /// What has to change in that tableau, now that it has the labels of `last`, for the state's
  /// costs and bounds. The state must be at that basis.
  [[nodiscard]] device::TableauImage changes(SimplexState& state, const device::TableauRun& last,
                                             const device::NumberFormat& format);
  /// The basis in which the chip's columns have these labels.
  [[nodiscard]] Basis basis_for(const device::Words& column_labels) const;
  /// What an ending on the chip says of the model.
  [[nodiscard]] device::Outcome meaning_of(device::Outcome outcome) const;

 private:
  /// The distance of a variable from its lower bound (sign 1) or its upper one (-1).
  struct Distance {
    Index variable;
    double sign;
    bool is_free = false;
    bool is_pinned = false;
    /// The chip's variable is the distance, or in the dual form its cost, over this. It is 0 for
    /// a row without entries.
    double unit = 1;
    bool is_negated = false;  ///< While it is artificial: its row is that of minus it.
  };
  /// Of a row's variable in the sum of the artificials.
  struct Weight {
    const Distance* distance;
    double value;
  };

  /// Throws DeviceError if there is no such variable.
  [[nodiscard]] std::size_t id_in(device::Word label) const;
  /// The labels, the costs, the right-hand sides and the objective of phase 1. A row that has to
  /// change its sign gets a negative right-hand side.
  void set_margins(SimplexState& state, const device::NumberFormat& format,
                   device::TableauImage& image);
  /// Returns no weights if the rows are feasible.
  std::vector<Weight> set_rows(const SimplexState& state, const device::NumberFormat& format,
                               device::TableauImage& image);
  /// The rates at which the weighted sum grows with the columns.
  [[nodiscard]] std::vector<double> phase_one_costs(SimplexState& state,
                                                    const std::vector<Weight>& weights,
                                                    const device::Words& column_labels) const;

  bool is_dual_;
  Index model_cols_;
  std::size_t cols_;
  std::vector<Distance> distances_;   ///< By id: first those that start as the chip's columns.
  std::vector<BasisStatus> resting_;  ///< By variable: its status unless a distance is nonbasic.
};

}  // namespace infimum::lp
