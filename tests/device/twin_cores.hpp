// What the two cores compute, one entry at a time and with no notion of lanes or cycles.
#pragma once

#include <optional>
#include <utility>

#include "device/fpga/admm_image.hpp"
#include "device/fpga/tableau_image.hpp"
#include "twin_arithmetic.hpp"

namespace infimum::testing {

class TwinSimplex {
 public:
  TwinSimplex(const device::NumberFormat& format, device::TableauImage start,
              const device::Settings& settings)
      : image(std::move(start)),
        math_(format),
        settings_(settings),
        is_phase_one_(!image.objective.empty()) {
    if (!is_phase_one_) image.objective = image.rows[0];
  }

  /// As the chip with a limit of one step.
  device::Outcome step() {
    using device::Outcome;
    for (bool has_pivoted = false;; has_pivoted = true) {
      if (math_.has_overflowed) return Outcome::overflow;
      if (is_phase_one_ && !has_artificial()) {
        is_phase_one_ = false;
        image.objective = image.rows[0];
      }
      const auto column = choose_column();
      if (!column) return is_phase_one_ ? Outcome::infeasible : Outcome::optimal;
      const auto row = choose_row(*column);
      if (!row) return is_phase_one_ ? Outcome::stuck : Outcome::unbounded;
      if (has_pivoted) return Outcome::limit;
      pivot(*row, *column);
    }
  }

  device::TableauImage image;

 private:
  using Kind = device::Kind;

  [[nodiscard]] double value(Word word) const { return math_.value(word); }
  [[nodiscard]] Word number(double x) const { return math_.format.encode(x); }
  [[nodiscard]] bool is_bland() const { return stalls_ >= settings_.stall_limit; }
  [[nodiscard]] Kind kind(std::size_t row) const { return device::kind_of(image.row_labels[row]); }
  [[nodiscard]] bool is_held(std::size_t row) const {
    return kind(row) > Kind::plain && !is_phase_one_;
  }
  [[nodiscard]] Word rhs(std::size_t row) const { return is_held(row) ? 0 : image.rhs[row]; }
  [[nodiscard]] bool is_degenerate(std::size_t row) const {
    return value(rhs(row)) <= value(settings_.rhs_tolerance);
  }

  [[nodiscard]] bool has_artificial() const {
    for (std::size_t i = 0; i < image.rhs.size(); ++i) {
      if (kind(i) > Kind::plain && value(image.rhs[i]) > value(settings_.feasibility_tolerance))
        return true;
    }
    return false;
  }

  [[nodiscard]] std::optional<std::size_t> choose_column() const {
    const auto key = [&](std::size_t j) {
      return is_bland() ? device::id_of(image.column_labels[j]) : value(image.objective[j]);
    };
    std::optional<std::size_t> best;
    for (std::size_t j = 0; j < image.objective.size(); ++j) {
      if (device::kind_of(image.column_labels[j]) == Kind::plain &&
          value(image.objective[j]) < value(settings_.cost_limit) &&
          (!best || key(j) < key(*best))) {
        best = j;
      }
    }
    return best;
  }

  [[nodiscard]] std::optional<std::size_t> choose_row(std::size_t q) const {
    const auto size = [&](std::size_t i) { return number(std::abs(value(image.rows[i][q]))); };
    const auto top = [&](std::size_t i) {
      return !is_degenerate(i) ? rhs(i) : is_bland() ? 0 : settings_.rhs_tolerance;
    };
    const auto is_ahead = [&](std::size_t i, std::size_t k) {
      const int order = math_.compare_products(top(i), size(k), top(k), size(i));
      return order != 0 ? order < 0
                        : device::id_of(image.row_labels[i]) < device::id_of(image.row_labels[k]);
    };
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < image.rows.size(); ++i) {
      const double entry = value(is_held(i) ? size(i) : image.rows[i][q]);
      if (kind(i) != Kind::passive && entry > value(settings_.pivot_tolerance) &&
          (!best || is_ahead(i, *best)))
        best = i;
    }
    return best;
  }

  void pivot(std::size_t r, std::size_t q) {
    stalls_ = is_degenerate(r) ? stalls_ + 1 : 0;
    const double entry = value(image.rows[r][q]);
    const Word minus_inverse = math_.reciprocal(number(std::abs(entry)), entry > 0);
    const Word step = math_.mac(minus_inverse, rhs(r), 0);
    device::Words scaled = image.rows[r];
    scaled[q] = number(kind(r) == Kind::mirrored ? -1 : kind(r) == Kind::pinned ? 0 : 1);
    for (Word& word : scaled) word = math_.mac(minus_inverse, word, 0);

    const auto eliminate = [&](device::Words& row, Word base) {
      const Word factor = std::exchange(row[q], base);
      for (std::size_t j = 0; j < row.size(); ++j) row[j] = math_.mac(factor, scaled[j], row[j]);
      return factor;
    };
    eliminate(image.objective, number(is_phase_one_ && kind(r) == Kind::mirrored ? 1 : 0));
    for (std::size_t i = 0; i < image.rows.size(); ++i) {
      image.rhs[i] = i == r ? step : math_.mac(eliminate(image.rows[i], 0), step, image.rhs[i]);
      if (kind(i) != Kind::passive && value(image.rhs[i]) < 0) image.rhs[i] = 0;
    }
    image.rows[r] = scaled;
    const Word leaving = device::make_label(kind(r) == Kind::pinned ? Kind::passive : Kind::plain,
                                            device::id_of(image.row_labels[r]));
    image.row_labels[r] = std::exchange(image.column_labels[q], leaving);
  }

  TwinArithmetic math_;
  device::Settings settings_;
  bool is_phase_one_;
  Word stalls_ = 0;
};

/// One iteration. True if it has converged.
inline bool twin_admm_step(TwinArithmetic& math, const device::AdmmImage& image,
                           const device::Settings& settings, device::AdmmPoint& point) {
  const auto clamped = [&](Word x, Word bound) {
    const double low = math.format.is_float ? -math.value(bound) : math.value(~bound);
    return math.format.encode(std::clamp(math.value(x), low, math.value(bound)));
  };
  device::Words e;
  point.g = image.b;
  for (std::size_t j = 0; j < point.s.size(); ++j) {
    e.push_back(clamped(point.s[j], settings.threshold));
    const Word v = math.mac(math.format.encode(2), e[j], point.s[j]);
    for (std::size_t i = 0; i < point.g.size(); ++i)
      point.g[i] = math.mac(v, image.rows[i][j], point.g[i]);
  }
  bool has_converged = true;
  for (std::size_t j = 0; j < point.s.size(); ++j) {
    for (std::size_t i = 0; i < point.g.size(); ++i)
      e[j] = math.mac(point.g[i], image.rows[i][j], e[j]);
    point.s[j] = math.mac(settings.relaxation, e[j], point.s[j]);
    has_converged &= clamped(e[j], settings.residual_tolerance) == e[j];
  }
  return has_converged;
}

}  // namespace infimum::testing
