#include "sdp/solver/schur_system.hpp"

#include "bigfloat/dense/tiled_cholesky.hpp"
#include "bigfloat/number/entry_product.hpp"

namespace infimum::sdp {
namespace {

/// P is solved for in panels of at most this many columns, which a group's ranks take in turn.
constexpr Index kPanelColumns = 128;

/// The lines (r, k) and (c, k) of a pairing that belong to the row (r, c, k) of S.
struct PairedLines {
  std::array<Index, 2> lines;
  int orders;  ///< The distinct orders of r and c.
};

std::vector<PairedLines> paired_lines(const SdpShape& shape) {
  std::vector<PairedLines> rows;
  for_each_pair(shape.order, [&](Index r, Index c) {
    for (Index k = 0; k < shape.points; ++k)
      rows.push_back({{r * shape.points + k, c * shape.points + k}, r == c ? 1 : 2});
  });
  return rows;
}

/// Adds the mean, over the distinct orders of (r, c) and of (p, q), of U[ck, pl] T[rk, ql].
void add_schur_entry(bigfloat::Limb* entry, const PairedLines& row, const PairedLines& col,
                     const View& u, const View& t, const View& term) {
  const int halvings = row.orders + col.orders - 2;
  for (int a = 0; a < row.orders; ++a) {
    for (int b = 0; b < col.orders; ++b) {
      bigfloat::multiply_entries(term.data, u.at(row.lines[1 - a], col.lines[b]),
                                 t.at(row.lines[a], col.lines[1 - b]), u.precision);
      for (int k = 0; k < halvings; ++k) halve(term);
      bigfloat::update(entry, u.precision, mpfr_add, term(0, 0).get());
    }
  }
}

}  // namespace

void SchurSystem::clear() {
  schur = {};
  schur = TiledTriangle(shape_.rows(), kStripRows, b_.precision, group_.cluster());
}

void SchurSystem::add_cone(BigMatrix u, BigMatrix t) {
  const Index order = shape_.order * shape_.points;
  for (BigMatrix* pairing : {&u, &t}) {
    if (!group_.leads()) *pairing = BigMatrix(order, order, b_.precision);
    group_.broadcast(*pairing);
  }
  const std::vector<PairedLines> rows = paired_lines(shape_);
  algebra_.share_out(static_cast<Index>(schur.own().size()), [&](Index k) {
    const TiledTriangle::Tile& tile = schur.own()[k];
    const View entries = tile.entries;
    const PairedLines* down = &rows[schur.range(tile.i).first];
    const PairedLines* across = &rows[schur.range(tile.j).first];
    const View u_view = u;
    const View t_view = t;
    const BigMatrix storage(1, 1, b_.precision);
    const View term = storage;
    for (Index i = 0; i < entries.rows && !algebra_.is_stopping(); ++i) {
      for (Index j = 0; j < (tile.i == tile.j ? i + 1 : entries.cols); ++j)
        add_schur_entry(entries.at(i, j), down[i], across[j], u_view, t_view, term);
    }
  });
}

bool SchurSystem::factor() {
  return !bigfloat::factor_tiles(schur, algebra_);
}

// Strip by strip, so that no rank needs more of L than one strip.
void SchurSystem::solve_panels(std::span<const View> panels) const {
  for (Index i = 0; i < schur.count(); ++i) {
    const Range rows = schur.range(i);
    const BigMatrix storage = schur.strip(i);
    const View strip = storage;
    algebra_.share_out(static_cast<Index>(panels.size()), [&](Index k) {
      algebra_.multiply({panels[k].row_range(rows), strip.col_range(0, rows.first),
                         panels[k].row_range(0, rows.first), Update::subtract});
      algebra_.solve(strip.col_range(rows), panels[k].row_range(rows));
    });
  }
}

void SchurSystem::solve_for_p() {
  std::vector<Range> columns;
  Range{0, b_.cols}.for_parts(kPanelColumns, [&](Range panel) { columns.push_back(panel); });
  std::vector<View> panels;
  const int members = group_.cluster().size();
  if (members == 1) {
    if (p_.rows() == 0) p_ = BigMatrix(b_.rows, b_.cols, b_.precision);
    copy(View(p_), b_);
    if (schur.count() == 1) return algebra_.solve(schur.tile(0, 0), p_);
    for (const Range& panel : columns) panels.push_back(View(p_).col_range(panel));
    return solve_panels(panels);
  }

  p_ = {};
  const int rank = group_.cluster().rank();
  const auto columns_of = [&](std::size_t round) {
    const auto rest = std::span(columns).subspan(round * members);
    return rest.first(std::min<std::size_t>(members, rest.size()));
  };
  std::vector<BigMatrix> storage(ceil_div(std::ssize(columns), members));
  for (std::size_t round = 0; round < storage.size(); ++round) {
    if (rank < std::ssize(columns_of(round))) {
      storage[round] = BigMatrix(shape_.rows(), columns_of(round)[rank].size, b_.precision);
      panels.emplace_back(storage[round]);
    }
    group_.collect_panels(b_, columns_of(round), storage[round]);
  }
  solve_panels(panels);
  p_ = BigMatrix(b_.rows, b_.cols, b_.precision);
  for (std::size_t round = 0; round < storage.size(); ++round) {
    group_.return_panels(p_, columns_of(round), storage[round]);
    storage[round] = {};
  }
}

std::vector<BigMatrix> SchurSystem::begin_solve(const View& g) const {
  group_.broadcast(g);
  bigfloat::solve_tiles(schur, g, algebra_);
  return group_.transposed_terms(p_, g, algebra_);
}

void SchurSystem::finish_solve(const View& f, const View& dy) const {
  group_.multiply(f, p_, dy, Update::add, algebra_);
  bigfloat::solve_transposed_tiles(schur, f, algebra_);
}

}  // namespace infimum::sdp
