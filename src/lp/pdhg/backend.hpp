// Where the vectors live and the arithmetic is done: on threads, on a device or on ranks.
//
// With z = (x, y), the anchor z₀ and z⁺ one PDHG step from z, iteration k after a restart is
//
//   z = (k + 1) / (k + 2) × (2 z⁺ - z) + 1 / (k + 2) × z₀.
//
// The rows need 2 x⁺ - x, so that is what the columns store, and x is formed from it when it is
// due.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "lp/pdhg/line_rules.hpp"
#include "lp/pdhg/side.hpp"

namespace infimum::lp::pdhg {

enum class Vector : std::uint8_t {
  current,  ///< 2 x⁺ - x of the last iteration, and y.
  anchor,
  next,           ///< z⁺.
  step,           ///< z⁺ - z.
  product,        ///< Aᵀy⁺, and A x⁺.
  other_product,  ///< Aᵀy, and A (x⁺ - x).
};
inline constexpr std::size_t kVectors = 6;

struct Stepping {
  BySide<double> length;  ///< Times each line's own.
  /// Polishing drops the costs, or moves the finite bounds to zero.
  double cost_factor = 1;
  double bound_factor = 1;
  std::int64_t k = 0;  ///< The iterations since the restart.

  /// The share of `current` in z, and not of the anchor, after `more` iterations.
  [[nodiscard]] double share(std::int64_t more = 0) const {
    return static_cast<double>(k + more) / static_cast<double>(k + more + 1);
  }
};

using Tally = std::array<double, kFigures>;

inline void merge(Tally& total, std::span<const double> part) {
  for (int f = 0; f < kFigures; ++f) total[f] = merge_figure(f, total[f], part[f]);
}

/// What a back end holds and moves, on the rank that has the most.
struct Footprint {
  std::int64_t bytes = 0;
  std::int64_t iteration_bytes = 0;  ///< Read or written in an iteration, each counted once.
  std::int64_t sent_bytes = 0;       ///< To other ranks, in an iteration.
};

class Backend {
 public:
  virtual ~Backend() = default;

  virtual void iterate(const Stepping& stepping, int count) = 0;
  /// `to` of this side = the matrix times `from` of the other side.
  virtual void multiply(Side side, Vector from, Vector to) = 0;
  /// Fills `next` and `step` from the products.
  virtual void look_ahead(Side side, const Stepping& stepping) = 0;
  [[nodiscard]] virtual Tally tally(Side side, const Stepping& stepping) = 0;
  /// current = anchor = next.
  virtual void restart() = 0;

  // These are in the model's order.
  [[nodiscard]] virtual std::vector<double> read(Side side, Vector vector) = 0;
  virtual void write_next(Side side, std::span<const double> values) = 0;

  [[nodiscard]] virtual Footprint footprint() = 0;

  // For a back end that iterates on a working set of lines.

  /// Chooses the set from `next`, before a restart.
  virtual void sift() {}
  /// Whether the last tallies found that other lines should move too.
  [[nodiscard]] virtual bool is_stale() const { return false; }
  [[nodiscard]] virtual double share_of_work() const { return 1; }
};

/// Fills z⁺, the step to it and the products, and leaves z as it is.
inline void look_ahead(Backend& backend, const Stepping& stepping) {
  backend.multiply(kCols, Vector::current, Vector::other_product);
  backend.look_ahead(kCols, stepping);
  backend.multiply(kRows, Vector::next, Vector::product);
  backend.multiply(kRows, Vector::step, Vector::other_product);
  backend.look_ahead(kRows, stepping);
  backend.multiply(kCols, Vector::next, Vector::product);
}

}  // namespace infimum::lp::pdhg
