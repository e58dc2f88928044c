// A model at some basis as the chip takes it. The chip knows only variables that are at least
// zero, so each is the distance of one of ours from one of its bounds. A basic variable has a row
// for each finite bound; a nonbasic one has a column, and a row if it has a second bound. A free
// nonbasic variable has a column for each direction.
#pragma once

#include "device/fpga/tableau_image.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {

class FpgaForm {
 public:
  /// The state must have its values and reduced costs.
  explicit FpgaForm(const SimplexState& state);

  /// With the row of costs.
  [[nodiscard]] std::size_t rows() const { return rows_.size() + 1; }
  [[nodiscard]] std::size_t cols() const { return columns_.size(); }

  /// Computes the tableau in double precision, and scales it to suit the format.
  [[nodiscard]] device::TableauImage image(SimplexState& state,
                                           const device::NumberFormat& format) const;
  /// The basis in which the chip's columns have these labels.
  [[nodiscard]] Basis basis_for(const device::Words& column_labels) const;

 private:
  /// The distance of a variable from its lower bound (sign 1) or its upper one (-1).
  struct Distance {
    Index variable;
    double sign;
    bool is_free = false;
  };
  struct Row {
    Distance distance;
    device::Kind kind;
    double rhs;          ///< Not negative.
    Index source;        ///< A position of the basis; or minus one minus a column, for its box.
    double orientation;  ///< The entries are this times the rate at which the source falls.
  };

  void add_basic_rows(const SimplexState& state, Index position);
  void add_columns(const SimplexState& state, Index variable);

  Index model_cols_;
  std::vector<Distance> columns_;
  std::vector<Row> rows_;
  std::vector<BasisStatus> resting_;  ///< By variable: its status unless a column says otherwise.
};

}  // namespace infimum::lp
