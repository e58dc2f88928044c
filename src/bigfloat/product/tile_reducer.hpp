#pragma once

#include <vector>

#include "bigfloat/dense/tiled_triangle.hpp"
#include "bigfloat/product/operand.hpp"
#include "bigfloat/product/product_context.hpp"
#include "bigfloat/product/tile.hpp"
#include "bigfloat/product/window.hpp"
#include "bigfloat/rns/crt_reconstructor.hpp"

namespace infimum::bigfloat {

/// Turns the nodes' residues of a tile into entries of the product. Each rank in a lane owns a
/// share of the tile. Slice by slice, it gets the sums of its share over the nodes, restores them,
/// and sends them to the ranks that keep the product.
class TileReducer {
 public:
  /// The product goes to `tiles`. If that is null, every rank keeps it, or only rank 0.
  TileReducer(const Factors& factors, const PrimeBasis& basis, const TiledTriangle* tiles,
              bool replicates, ProductContext& context);

  void collect(const Tile& tile, const Window& sums);
  [[nodiscard]] BigMatrix take_product() { return std::move(product_); }

 private:
  /// The entries of a share in the slice that begins after `done` of them.
  [[nodiscard]] LongRange slice_of(int share, const Tile& tile, std::int64_t done) const;
  void add_over_nodes(const Tile& tile, const Window& sums, std::int64_t done, std::int64_t width);
  template <class Residue>
  void restore(const Tile& tile, LongRange entries, const Residue* residues, std::int64_t stride);
  void deliver(const Tile& tile, std::int64_t done);
  void scatter(const Tile& tile, LongRange entries);
  void store(const Tile& tile, LongRange entries, const Limb* words);

  const Factors& factors_;
  const PrimeBasis& basis_;
  ProductContext& context_;
  const TiledTriangle* tiles_;
  int keepers_;  ///< The ranks below this keep the product.
  int words_;    ///< Of an entry.
  int shares_;
  std::vector<int> share_of_rank_;  ///< Past the last share for a rank outside the lanes.
  std::int64_t slice_;
  std::vector<CrtReconstructor> reconstructors_;
  std::vector<std::int32_t> own_sums_;
  std::vector<std::int32_t> total_sums_;
  std::vector<Limb> restored_;
  std::vector<Limb> received_;
  BigMatrix product_;
};

}  // namespace infimum::bigfloat
