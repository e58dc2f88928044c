#pragma once

#include <vector>

#include "bigfloat/product/product_context.hpp"
#include "bigfloat/product/residue_multiplier.hpp"
#include "bigfloat/rns/rns_converter.hpp"

namespace infimum::bigfloat {

/// Sums the products of a node's rows modulo every prime. In each round, the node's ranks fill
/// the shared window with residues of their next rows, and then multiply them by the schedule.
class TileSummer {
 public:
  /// `rank_rows` has the number of rows of each of the node's ranks.
  TileSummer(const Factors& factors, const PrimeBasis& basis, const WindowPlan& plan,
             std::vector<std::int64_t> rank_rows, ProductContext& context);

  /// The residues of the tile, valid until the next call, and incomplete if the solve is stopping.
  [[nodiscard]] Window sum(const Tile& tile);

 private:
  [[nodiscard]] TileWindows windows_for(const Tile& tile) const;
  void prepare(const Schedule& schedule, const TileWindows& windows);
  /// Writes the residues of `part` to `out`, which begins where its first row belongs.
  void fill(const ScaledOperand& operand, const Tile& part, const Window& out);
  void multiply(const Schedule& schedule, const TileWindows& windows, std::int64_t rows);

  const Factors& factors_;
  WindowPlan plan_;
  std::vector<std::int64_t> rank_rows_;
  ProductContext& context_;
  Window rows_;
  Window sums_;
  bool is_touched_ = false;
  std::vector<RnsConverter> converters_;
  std::vector<ResidueMultiplier> multipliers_;
};

}  // namespace infimum::bigfloat
