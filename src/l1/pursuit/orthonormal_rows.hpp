#pragma once

#include <optional>

#include "l1/design/dense_design.hpp"
#include "l1/design/row_store.hpp"

namespace infimum::l1 {

/// W = L⁻¹ D Ã, where D scales the rows and L Lᵀ = D ÃÃᵀ D; projector.hpp defines Ã. Each rank
/// keeps its own rows of W.
///
/// Both L Lᵀ and W come from panels of columns. The ranks take turns: each gathers all rows of its
/// panel from the others, works on it, and for W hands the rows back.
template <class Real>
class OrthonormalRows {
 public:
  /// The least memory that it needs for a matrix of this many rows.
  [[nodiscard]] static double least_bytes(Index rows);

  OrthonormalRows(const DenseDesign& a, Vector row_scale, double gamma, double bytes);

  /// Computes L. In single precision, false unless the rows are far from dependent. In double
  /// precision, a tiny ridge makes dependent rows of W vanish.
  [[nodiscard]] bool factor();
  void compute_rows();

  /// L⁻¹ D b.
  [[nodiscard]] Vector to_rows(In b) const;
  /// D L⁻ᵀ s.
  [[nodiscard]] Vector from_rows(In s) const;
  [[nodiscard]] const RowStore<Real>& store() const { return *store_; }
  /// Of a row of W, with its padding.
  [[nodiscard]] std::size_t length() const { return length_; }

 private:
  [[nodiscard]] Index panels() const;
  [[nodiscard]] Real* own_part(int rank) const;
  void gather_panels(Index first_panel);
  void exchange_panels(bool inwards);
  void add_up_gram();

  const DenseDesign& a_;
  const Cluster& cluster_;
  Vector row_scale_;
  double gamma_;
  double bytes_;
  Index width_;  ///< Of a panel.
  std::size_t length_;
  Buffer<Real> lower_;
  Buffer<Real> panel_;  ///< All rows of this rank's panel, row after row.
  Buffer<Real> parts_;  ///< This rank's rows of every rank's panel.
  std::optional<RowStore<Real>> store_;
};

}  // namespace infimum::l1
