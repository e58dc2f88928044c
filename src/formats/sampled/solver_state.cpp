#include "formats/sampled/solver_state.hpp"

#include <fmt/core.h>

#include "formats/sdpb/solution_folder.hpp"
#include "infimum/big_matrix_files.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::formats {
namespace {

namespace fs = std::filesystem;
using bigfloat::TiledTriangle;
using bigfloat::View;

fs::path state_file(const fs::path& folder, std::string_view matrix, Index number) {
  return folder / fmt::format("schur_{}_{}.txt", matrix, number);
}

/// Our factors keep the reciprocals there, and the files do not.
void invert_diagonal(const View& factor) {
  for (Index i = 0; i < factor.rows; ++i) factor.set(i, i, 1 / factor.real(i, i));
}

/// The lower triangular factor, on rank 0 of its ranks.
BigMatrix whole_factor(const TiledTriangle& tiles) {
  const Index order = tiles.cluster().rank() == 0 ? tiles.order() : 0;
  BigMatrix factor(order, order, tiles.precision());
  for (Index i = 0; i < tiles.count(); ++i) {
    const BigMatrix strip = tiles.strip(i);
    const Range rows = tiles.range(i);
    for (Index row = rows.first; row < std::min(rows.end(), order); ++row)
      copy(View(factor).block(row, 0, 1, row + 1),
           View(strip).block(row - rows.first, 0, 1, row + 1));
  }
  invert_diagonal(factor);
  return factor;
}

BigMatrix read_factor(const fs::path& path, Index order, int precision) {
  BigMatrix factor = read_solution_matrix(path, order, order, precision);
  for (Index i = 0; i < order; ++i) {
    if (View(factor).real(i, i) <= 0.0)
      throw InputError(path.string(), 0, "the diagonal of a Cholesky factor must be positive");
  }
  invert_diagonal(factor);
  return factor;
}

/// From rank 0's lower triangular `factor`.
void set_factor(TiledTriangle& tiles, const View& factor) {
  for (Index i = 0; i < tiles.count(); ++i)
    tiles.set_strip(i, tiles.cluster().rank() == 0 ? factor.row_range(tiles.range(i)) : View());
}

}  // namespace

void write_solver_state(const fs::path& folder, const SampledProgram& program,
                        const sdp::ObjectiveModel& model, const Cluster& cluster) {
  fail_together(cluster, [&] {
    for (std::size_t k = 0; const auto& [number, block] : program.blocks) {
      write_big_matrix(state_file(folder, "complement_cholesky", number),
                       whole_factor(model.systems[k].schur));
      write_big_matrix(state_file(folder, "off_diagonal", number), model.p[k++]);
    }
  });
  // This file comes last, as it marks the state as whole. Its factor is upper triangular.
  const BigMatrix factor = whole_factor(model.q);
  fail_together(cluster, [&] {
    if (cluster.rank() == 0)
      write_big_matrix(folder / kQFactorFile, copy_of(View(factor).transposed()));
  });
}

void read_solver_state(const fs::path& folder, const SampledProgram& program,
                       sdp::ObjectiveModel& model, const Cluster& cluster) {
  const Index variables = program.variables();
  const int precision = program.precision();
  BigMatrix upper;
  fail_together(cluster, [&] {
    for (std::size_t k = 0; const auto& [number, block] : program.blocks) {
      const Index rows = block.c.rows();
      model.systems[k].clear();
      set_factor(model.systems[k].schur,
                 read_factor(state_file(folder, "complement_cholesky", number), rows, precision));
      model.p[k++] = read_solution_matrix(state_file(folder, "off_diagonal", number), rows,
                                          variables, precision);
    }
    if (cluster.rank() == 0) upper = read_factor(folder / kQFactorFile, variables, precision);
  });
  model.q = TiledTriangle(variables, sdp::q_tile_side(variables), precision, cluster);
  set_factor(model.q, View(upper).transposed());
}

}  // namespace infimum::formats
