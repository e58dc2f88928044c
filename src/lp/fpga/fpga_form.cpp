#include "lp/fpga/fpga_form.hpp"

#include "infimum/device.hpp"
#include "linalg/dense/dense_matrix.hpp"

namespace infimum::lp {
namespace {

/// Smaller entries are the rounding errors of the solves.
constexpr double kLeastEntry = 1e-11;
/// The chip enters the column of least cost, so a column's length is its priority. A row's own
/// variable has length 1; if the others had no more, it would keep coming back in too early.
constexpr double kColumnLength = 4;

}  // namespace

FpgaForm::FpgaForm(const SimplexState& state, bool is_dual)
    : is_dual_(is_dual), model_cols_(state.cols), resting_(state.variables(), BasisStatus::basic) {
  std::vector<Distance> basic;
  std::vector<Distance> nonbasic;
  for (const Index v : state.basis) {
    // The dual variable of an equality is free, so there it takes both bounds' columns.
    const bool is_pinned = state.range(v) == 0 && !is_dual;
    if (std::isfinite(state.lower[v])) basic.push_back({v, 1, false, is_pinned});
    if (std::isfinite(state.upper[v]) && !is_pinned) basic.push_back({v, -1});
  }
  for (Index v = 0; v < state.variables(); ++v) {
    if (state.is_basic[v]) continue;
    if (const Move move = state.move[v]; move == Move::none) {
      resting_[v] = BasisStatus::at_lower;
    } else if (move == Move::either) {
      nonbasic.insert(nonbasic.end(), {{v, 1, true}, {v, -1, true}});
    } else {
      nonbasic.push_back({v, sign_of(move)});
      if (std::isfinite(state.range(v))) basic.push_back({v, -sign_of(move)});
    }
  }
  if (is_dual) std::swap(basic, nonbasic);
  cols_ = nonbasic.size();
  distances_ = std::move(nonbasic);
  distances_.insert(distances_.end(), basic.begin(), basic.end());
}

device::TableauImage FpgaForm::image(SimplexState& state, const device::NumberFormat& format) {
  const std::span columns = std::span(distances_).first(cols_);
  const std::span rows = std::span(distances_).subspan(cols_);
  const auto height = static_cast<Index>(rows.size());
  const auto width = static_cast<Index>(cols_);
  const linalg::DenseMatrix storage(height, width);
  const linalg::DenseView& t = storage.view();
  const auto [basic, nonbasic] = is_dual_ ? std::pair(columns, rows) : std::pair(rows, columns);
  for (Distance& row : rows) row.unit = 0;
  linalg::PackedVector solved;
  linalg::SolveHistory history;
  for (Index j = 0; j < std::ssize(nonbasic); ++j) {
    state.monitor.halt_if_expired();
    solved.clear();
    state.append_column(nonbasic[j].variable, nonbasic[j].sign, solved);
    state.lu.ftran(solved, solved, history);
    std::vector<double> falls(state.rows);
    for (Index k = 0; k < solved.count; ++k) falls[solved.index[k]] = solved.value[k];
    for (Index i = 0; i < std::ssize(basic); ++i) {
      const Index v = basic[i].variable;
      const double fall = state.is_basic[v] ? basic[i].sign * falls[state.position_of[v]]
                                            : static_cast<double>(v == nonbasic[j].variable);
      const double entry = std::abs(fall) > kLeastEntry ? fall : 0;
      (is_dual_ ? t(j, i) : t(i, j)) = is_dual_ ? -entry : entry;
      double& size = rows[is_dual_ ? j : i].unit;
      size = std::max(size, std::abs(entry));
    }
  }

  // Rows to a largest entry of 1, and then columns to kColumnLength, which makes the least
  // cost the steepest edge at the start.
  device::TableauImage image{std::vector(this->rows(), device::Words(width)), {}, {0}};
  for (Index j = 0; j < width; ++j) {
    double squares = 0;
    for (Index i = 0; i < height; ++i) {
      if (rows[i].unit > 0) squares += std::pow(t(i, j) /= rows[i].unit, 2);
    }
    columns[j].unit = squares > 0 ? kColumnLength / std::sqrt(squares) : 1;
    image.column_labels.push_back(device::make_label(device::Kind::plain, j));
  }
  for (Index i = 0; i < height; ++i) {
    image.row_labels.push_back(device::make_label(
        rows[i].is_pinned ? device::Kind::pinned : device::Kind::plain, width + i));
  }
  set_margins(state, format, image);
  for (Index i = 0; i < height; ++i) {
    const double sign = rows[i].is_negated ? -1 : 1;
    image.rhs[i + 1] = format.encode(sign * format.decode(image.rhs[i + 1]));
    for (Index j = 0; j < width; ++j)
      image.rows[i + 1][j] = format.encode(sign * columns[j].unit * t(i, j));
  }
  return image;
}

std::size_t FpgaForm::id_in(device::Word label) const {
  const std::size_t id = device::id_of(label);
  if (id >= distances_.size()) throw DeviceError("the device names a variable that does not exist");
  return id;
}

Basis FpgaForm::basis_for(const device::Words& column_labels) const {
  std::vector<bool> is_column(distances_.size());
  for (const device::Word label : column_labels) is_column[id_in(label)] = true;
  std::vector<BasisStatus> statuses = resting_;
  std::vector<int> resting_halves(statuses.size());
  for (std::size_t id = 0; id < distances_.size(); ++id) {
    if (is_column[id] == is_dual_) continue;
    const Distance& distance = distances_[id];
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

device::Outcome FpgaForm::meaning_of(device::Outcome outcome) const {
  using enum device::Outcome;
  if (!is_dual_) return outcome;
  return outcome == unbounded ? infeasible : outcome == infeasible ? unbounded : outcome;
}

}  // namespace infimum::lp
