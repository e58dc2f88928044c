// The ranks that share one block; most blocks have a single one.
//
// The rows of B and P are cut into strips, of which each rank holds a run, and the Schur complement
// is cut into tiles of the same height. The leader also holds X and Y. Every sum over rows is taken
// strip by strip, so no bit depends on the size of the group.
#pragma once

#include <memory>
#include <vector>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

inline constexpr Index kStripRows = 128;

/// The most ranks that can share a block of this many rows.
[[nodiscard]] inline Index strips_of(Index rows) {
  return static_cast<Index>(ceil_div(rows, kStripRows));
}
/// The rows that one of a group holds. The leader, member 0, has no more than any other.
[[nodiscard]] Range rows_of_member(Index rows, int member, int members);

/// All its ranks make the same calls. A `column` has all the block's rows on every rank, and `own`
/// is this rank's rows of a matrix.
class BlockGroup {
 public:
  BlockGroup(Index rows, const Cluster& cluster) : rows_(rows), cluster_(cluster) {}

  [[nodiscard]] const Cluster& cluster() const { return cluster_; }
  [[nodiscard]] bool leads() const { return cluster_.rank() == 0; }
  [[nodiscard]] Range rows_of(int member) const {
    return rows_of_member(rows_, member, cluster_.size());
  }
  [[nodiscard]] Range own_rows() const { return rows_of(cluster_.rank()); }

  /// Calls visit(rows of the block, those rows of `own`) for this rank's strips.
  template <class Visitor>
  void for_own_strips(const View& own, Visitor visit) const {
    const Range held = own_rows();
    Range{0, rows_}.for_parts(kStripRows, [&](Range strip) {
      if (held.contains(strip.first))
        visit(strip, own.row_range(strip.first - held.first, strip.size));
    });
  }

  /// Gives all ranks the leader's matrix.
  void broadcast(const View& matrix) const;
  /// Gives all ranks each one's own rows of the matrix.
  void gather(const View& matrix) const;
  /// column += M y, or column −= M y. Each rank's own rows of the column must be right.
  void multiply(const View& column, const View& own, const View& y, Update update,
                Algebra& algebra) const;
  /// Terms of Mᵀ column, one for each of this rank's strips. It sends nothing.
  [[nodiscard]] std::vector<BigMatrix> transposed_terms(const View& own, const View& column,
                                                        Algebra& algebra) const;

  /// Brings columns[m] of all rows to the `panel` of member m, for as many as there are.
  void collect_panels(const View& own, std::span<const Range> columns, const View& panel) const;
  /// The reverse.
  void return_panels(const View& own, std::span<const Range> columns, const View& panel) const;

 private:
  Index rows_;
  const Cluster& cluster_;
};

/// The block that this rank shares with others. It has at most one.
struct SharedBlock {
  Index number = -1;
  std::unique_ptr<Cluster> cluster;  ///< Null if there is none.
  /// Unless this rank leads, its rows of B. The leader's are in the program.
  SampledBlock guest;

  [[nodiscard]] bool is_guest() const { return cluster && cluster->rank() != 0; }
  /// Of any block that this rank works on.
  [[nodiscard]] BlockGroup group_of(Index block, const SampledProgram& program) const {
    return {program.shapes[block].rows(), block == number ? *cluster : single_process()};
  }
  [[nodiscard]] const SampledBlock& data_of(Index block, const SampledProgram& program) const {
    return block == number && is_guest() ? guest : program.blocks.at(block);
  }
  /// The numbers of those blocks: the shared one first, and then the others, largest first.
  [[nodiscard]] std::vector<Index> blocks_in_order(const SampledProgram& program) const;
  /// Calls work(0) to work(count − 1) for blocks in that order. The shared one, which sends
  /// messages, runs on this thread whatever happens. run(count, task) runs the others.
  template <class Run, class Work>
  void for_blocks(std::size_t count, Run run, Work work) const {
    const Index first = cluster ? 1 : 0;
    if (cluster) work(0);
    run(static_cast<Index>(count) - first, [&](Index k) { work(first + k); });
  }
};

}  // namespace infimum::sdp
