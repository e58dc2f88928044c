#include "lp/driver/method_choice.hpp"

#include <fmt/core.h>

#include "base/memory.hpp"
#include "infimum/error.hpp"
#include "lp/tableau/tableau.hpp"

namespace infimum::lp {
namespace {

/// From this share of nonzeros on, a basis fills in so soon that sparse factors gain nothing.
constexpr double kDenseShare = 0.1;
/// Long columns fill it in from a smaller share on.
constexpr double kLongColumn = 12;
constexpr double kDenseShareOfLongColumns = 0.015;
/// Below this many entries either engine ends within a fraction of a millisecond.
constexpr double kLeastEntries = 400;
/// A matrix this full has few short lines to remove, and looking costs as much as hundreds of
/// pivots.
constexpr double kUnreducedShare = 0.4;
constexpr double kLeastUnreducedEntries = 1e5;

}  // namespace

bool presolve_can_pay(const LinearProgram& lp) {
  const double entries = static_cast<double>(lp.rows()) * lp.cols();
  return entries < kLeastUnreducedEntries || lp.matrix.nonzeros() < kUnreducedShare * entries;
}

LpMethod choose_method(const LinearProgram& lp, LpMethod requested) {
  if (requested != LpMethod::automatic && requested != LpMethod::tableau) return requested;
  const std::size_t bytes = tableau_bytes(lp.rows(), lp.cols());
  if (requested == LpMethod::tableau) {
    if (fits_in_memory(bytes)) return requested;
    throw InputError(fmt::format(
        "a dense tableau of {} rows and {} columns needs {} MiB of memory, but {} MiB are free; "
        "--method simplex keeps the model sparse",
        lp.rows(), lp.cols(), bytes >> 20, available_memory() >> 20));
  }
  const double entries = static_cast<double>(lp.rows()) * lp.cols();
  const double share =
      lp.matrix.nonzeros() >= kLongColumn * lp.cols() ? kDenseShareOfLongColumns : kDenseShare;
  const bool is_dense = entries >= kLeastEntries && lp.matrix.nonzeros() >= share * entries;
  return is_dense && fits_in_memory(bytes) ? LpMethod::tableau : LpMethod::simplex;
}

}  // namespace infimum::lp
