#include "lp/fpga/fpga_form.hpp"

#include "infimum/device.hpp"
#include "linalg/dense/dense_matrix.hpp"

namespace infimum::lp {
namespace {

using device::Kind;

/// Smaller entries are the rounding errors of the solves.
constexpr double kLeastEntry = 1e-11;
/// In fixed point, costs and right-hand sides start at this share of the range, with room to grow.
constexpr double kStartingShare = 1.0 / 128;
/// The chip enters the column of least cost, so a column's length is its priority. A row's own
/// variable has length 1; if the others had no more, it would keep coming back in too early.
constexpr double kColumnLength = 4;

double scale_to(double wanted, double size) {
  return size > 0 ? wanted / size : 1;
}

}  // namespace

FpgaForm::FpgaForm(const SimplexState& state)
    : model_cols_(state.cols), resting_(state.variables(), BasisStatus::basic) {
  for (Index position = 0; position < state.rows; ++position) add_basic_rows(state, position);
  for (Index variable = 0; variable < state.variables(); ++variable) {
    if (!state.is_basic[variable]) add_columns(state, variable);
  }
}

void FpgaForm::add_basic_rows(const SimplexState& state, Index position) {
  const BasicVariable& basic = state.basic[position];
  const bool is_fixed = basic.lower == basic.upper;
  for (const double sign : {1.0, -1.0}) {
    const double distance = sign > 0 ? basic.value - basic.lower : basic.upper - basic.value;
    if (std::isinf(distance) || (is_fixed && sign < 0)) continue;
    const bool is_violated = distance < -state.primal_tolerance;
    const Kind kind = is_fixed ? Kind::pinned : is_violated ? Kind::mirrored : Kind::plain;
    const bool is_zero = !is_violated && distance <= (is_fixed ? state.primal_tolerance : 0);
    rows_.push_back({{state.basis[position], sign},
                     kind,
                     is_zero ? 0 : std::abs(distance),
                     position,
                     is_violated ? -sign : sign});
  }
}

void FpgaForm::add_columns(const SimplexState& state, Index variable) {
  const Move move = state.move[variable];
  if (move == Move::none) {
    resting_[variable] = BasisStatus::at_lower;
  } else if (move == Move::either) {
    columns_.push_back({variable, 1, true});
    columns_.push_back({variable, -1, true});
  } else {
    const double sign = sign_of(move);
    if (std::isfinite(state.range(variable))) {
      rows_.push_back({{variable, -sign},
                       Kind::plain,
                       state.range(variable),
                       -1 - static_cast<Index>(columns_.size()),
                       1});
    }
    columns_.push_back({variable, sign});
  }
}

device::TableauImage FpgaForm::image(SimplexState& state,
                                     const device::NumberFormat& format) const {
  const auto height = static_cast<Index>(rows_.size());
  const auto width = static_cast<Index>(columns_.size());
  const linalg::DenseMatrix storage(height, width);
  const linalg::DenseView& t = storage.view();
  std::vector<double> row_sizes(height);
  linalg::PackedVector solved;
  linalg::SolveHistory history;
  for (Index j = 0; j < width; ++j) {
    state.monitor.halt_if_expired();
    solved.clear();
    state.append_column(columns_[j].variable, columns_[j].sign, solved);
    state.lu.ftran(solved, solved, history);
    std::vector<double> rates(state.rows);
    for (Index k = 0; k < solved.count; ++k) rates[solved.index[k]] = solved.value[k];
    for (Index i = 0; i < height; ++i) {
      const Index source = rows_[i].source;
      const double rate = source >= 0 ? rates[source] : source == -1 - j ? 1 : 0;
      t(i, j) = std::abs(rate) > kLeastEntry ? rows_[i].orientation * rate : 0;
      row_sizes[i] = std::max(row_sizes[i], std::abs(t(i, j)));
    }
  }

  // Rows to a largest entry of 1, and then columns to kColumnLength, which makes the least
  // cost the steepest edge at the start.
  std::vector<double> costs(width);
  std::vector<double> phase_one(width);
  double largest_cost = 0;
  for (Index j = 0; j < width; ++j) {
    double squares = 0;
    for (Index i = 0; i < height; ++i) squares += std::pow(t(i, j) *= scale_to(1, row_sizes[i]), 2);
    const double scale = scale_to(kColumnLength, std::sqrt(squares));
    for (Index i = 0; i < height; ++i) {
      t(i, j) *= scale;
      if (rows_[i].kind != Kind::plain) phase_one[j] -= t(i, j);
    }
    costs[j] = scale * columns_[j].sign * state.reduced[columns_[j].variable];
    largest_cost = std::max(largest_cost, std::abs(costs[j]));
  }
  double largest_rhs = 0;
  for (Index i = 0; i < height; ++i) {
    if (row_sizes[i] > 0) largest_rhs = std::max(largest_rhs, rows_[i].rhs / row_sizes[i]);
  }
  const double start = kStartingShare * format.largest();
  const double cost_scale = format.is_float ? 1 : scale_to(start, largest_cost);
  const double rhs_scale = format.is_float ? 1 : scale_to(start, largest_rhs);

  device::TableauImage image{std::vector(rows(), device::Words(width)), {0}, {0}};
  for (Index j = 0; j < width; ++j) {
    image.rows[0][j] = format.encode(cost_scale * costs[j]);
    for (Index i = 0; i < height; ++i) image.rows[i + 1][j] = format.encode(t(i, j));
    image.column_labels.push_back(device::make_label(Kind::plain, j));
  }
  for (Index i = 0; i < height; ++i) {
    image.rhs.push_back(format.encode(rhs_scale * scale_to(1, row_sizes[i]) * rows_[i].rhs));
    image.row_labels.push_back(device::make_label(rows_[i].kind, width + i));
  }
  if (std::ranges::any_of(rows_, [](const Row& row) { return row.kind != Kind::plain; })) {
    for (const double cost : phase_one) image.objective.push_back(format.encode(cost));
  }
  return image;
}

Basis FpgaForm::basis_for(const device::Words& column_labels) const {
  std::vector<BasisStatus> statuses = resting_;
  std::vector<int> resting_halves(statuses.size());
  for (const device::Word label : column_labels) {
    const std::size_t id = device::id_of(label);
    if (id >= columns_.size() + rows_.size())
      throw DeviceError("the device names a variable that does not exist");
    const Distance& distance =
        id < columns_.size() ? columns_[id] : rows_[id - columns_.size()].distance;
    // A slack is minus its row's activity.
    const bool is_low = (distance.sign > 0) == (distance.variable < model_cols_);
    if (!distance.is_free) {
      statuses[distance.variable] = is_low ? BasisStatus::at_lower : BasisStatus::at_upper;
    } else if (++resting_halves[distance.variable] == 2) {
      statuses[distance.variable] = BasisStatus::at_zero;
    }
  }
  return {{statuses.begin(), statuses.begin() + model_cols_},
          {statuses.begin() + model_cols_, statuses.end()}};
}

}  // namespace infimum::lp
