// Products of big-float matrices, by Chinese remaindering on BLAS.
//
// At p bits, entry (i, j) of AᵀB is within 2^(4−p) ‖Aᵢ‖‖Bⱼ‖ of the exact value. Its bits depend on
// the numbers alone: never on threads, ranks, blocks, the order of rows or the memory limit.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "infimum/big_matrix.hpp"
#include "infimum/cluster.hpp"
#include "infimum/control.hpp"
#include "infimum/options.hpp"
#include "infimum/status.hpp"

namespace infimum {

struct ProductOptions : Limits {
  std::int64_t memory_limit = std::numeric_limits<std::int64_t>::max();
  int ranks_per_node = 0;
  /// With several ranks, each passes its own rows, or none, and the product is summed over all.
  /// Null stands for this process alone.
  const Cluster* cluster = nullptr;
  /// Whether every rank gets the product, or rank 0 alone.
  bool replicate = true;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{.name = "memory-limit",
                     .help = "Memory for the residues of each node, such as 512M",
                     .lowest = 1,
                     .is_size = true},
          self.memory_limit);
    visit(OptionInfo{"ranks-per-node",
                     "Split each machine into nodes of this many ranks; 0 leaves it whole"},
          self.ranks_per_node);
    Limits::describe(self, visit);
  }
};

struct ProductResult {
  /// `done` once the product has passed its check.
  Status status = Status::done;
  /// Empty unless the status is `done`.
  BigMatrix product;

  int primes = 0;
  int nodes = 1;
  int bands = 1;                  ///< The product was made in bands × bands tiles.
  std::int64_t iterations = 0;    ///< Fillings of this node's window with rows.
  std::int64_t window_bytes = 0;  ///< Of this node.
  double seconds = 0;
  /// This rank's time without its waits, shared among its blocks by size: a cost for place_blocks.
  std::vector<double> block_seconds;
};

/// PᵀP, where P is the blocks on top of each other. All have the same columns and precision.
[[nodiscard]] ProductResult gram(std::span<const BigMatrix> blocks,
                                 const ProductOptions& options = {}, const Control& control = {});
[[nodiscard]] ProductResult gram(const BigMatrix& p, const ProductOptions& options = {},
                                 const Control& control = {});

/// AᵀB. Each block of A has as many rows as its block of B.
[[nodiscard]] ProductResult inner_products(std::span<const BigMatrix> a,
                                           std::span<const BigMatrix> b,
                                           const ProductOptions& options = {},
                                           const Control& control = {});

/// AB. The error bound has the norms of A's rows and of B's columns.
[[nodiscard]] ProductResult multiply(const BigMatrix& a, const BigMatrix& b,
                                     const ProductOptions& options = {},
                                     const Control& control = {});

}  // namespace infimum
