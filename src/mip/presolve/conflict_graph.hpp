// Which settings of binary columns exclude each other. A vertex is a side, and stands for that side
// at its upper bound. The graph is stored as a list of cliques.
#pragma once

#include <span>
#include <vector>

#include "mip/presolve/probing.hpp"

namespace infimum::mip {

class ConflictGraph {
 public:
  /// From the rows, and the implications between binary columns, under the global bounds.
  ConflictGraph(const Domain& domain, std::span<const Implication> implications);

  [[nodiscard]] Index cliques() const { return members_.cols; }
  [[nodiscard]] std::span<const Index> members(Index clique) const {
    return line(members_, clique);
  }
  [[nodiscard]] std::span<const Index> cliques_of(Index vertex) const {
    return line(cliques_, vertex);
  }
  /// The row that says no more than this clique, or -1.
  [[nodiscard]] Index row_of(Index clique) const { return rows_[clique]; }

  /// Adds vertices until the clique is maximal, or `work` is spent. Reduces `work`.
  void extend(std::vector<Index>& clique, double& work);
  /// At most one of the vertices is set.
  [[nodiscard]] Inequality inequality(std::span<const Index> clique) const;
  /// 1 where the vertex is set.
  [[nodiscard]] double level(Index vertex, const std::vector<double>& x) const {
    return value_of(vertex, x) - bounds_[vertex];
  }

 private:
  static std::span<const Index> line(const SparseMatrix& lines, Index k) {
    return std::span(lines.index).subspan(lines.start[k], lines.length(k));
  }
  [[nodiscard]] bool is_binary(Index side) const;
  void add(std::span<const Index> clique, Index row);
  void add_from_row(const Inequality& row, Index i);
  void mark_neighbours(Index vertex, double& work);

  const Model& model_;
  std::vector<double> bounds_;
  SparseMatrix members_;
  SparseMatrix cliques_;
  std::vector<Index> rows_;
  std::vector<Index> marks_;
  Index stamp_ = 0;
};

/// Makes each row that is a clique maximal, and drops the rows that another then contains.
/// `lp` has the rows of the graph's model. Returns the number of rows dropped.
Index merge_cliques(ConflictGraph& graph, LinearProgram& lp, double work);

}  // namespace infimum::mip
