#include "bigfloat/dense/algebra.hpp"

namespace infimum::bigfloat {
namespace {

/// The terms of one task of the digit engine: some milliseconds.
constexpr double kTermsPerTask = 3e4;

/// MPFR keeps constants and scratch space for each thread, which would leak when that ends.
TaskPool::Task releasing_caches(const TaskPool::Task& task) {
  struct CacheRelease {
    ~CacheRelease() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  return [&task](Index index) {
    thread_local const CacheRelease release;
    task(index);
  };
}

/// How many parts `size` lines need, when each line has this many terms and a part has at least
/// `least` lines.
Index parts_for(Index size, double terms, Index least) {
  const double lines = std::max<double>(least, kTermsPerTask / std::max(terms, 1.0));
  return static_cast<Index>(std::max(1.0, size / lines));
}

std::pair<Index, Index> part_of(Index size, Index index, Index count) {
  const LongRange part = LongRange{0, size}.part(index, count);
  return {static_cast<Index>(part.first), static_cast<Index>(part.size)};
}

}  // namespace

Algebra::Algebra(int precision, int threads, std::int64_t memory_limit,
                 std::function<bool()> should_stop)
    : precision_(precision),
      pool_(threads),
      engines_(pool_.threads()),
      memory_limit_(memory_limit),
      should_stop_(std::move(should_stop)) {}

void Algebra::run(Index count, const TaskPool::Task& task) {
  if (is_running_) return pool_.share(count, releasing_caches(task));
  is_running_ = true;
  try {
    pool_.run_nested(count, releasing_caches(task));
  } catch (...) {
    is_running_ = false;
    throw;
  }
  is_running_ = false;
}

void Algebra::share_out(Index count, const TaskPool::Task& part) {
  count == 1 ? part(0) : run(count, part);
}

DigitEngine& Algebra::digits() {
  std::optional<DigitEngine>& engine = engines_[TaskPool::worker()].digits;
  return engine ? *engine : engine.emplace(precision_);
}

Index Algebra::modular_side() {
  std::call_once(basis_made_, [this] { basis_.emplace(guarded_basis(precision_)); });
  const double share = static_cast<double>(memory_limit_) / threads();
  Index side = kWidestModularTile;
  while (side > 1 && ModularEngine::bytes_for(side, *basis_) > share) side = side * 3 / 4;
  return side;
}

void Algebra::release_residues() {
  for (Engines& engines : engines_) engines.modular.reset();
}

void Algebra::multiply_tile(const Product& tile, bool is_modular) {
  if (tile.row_size(tile.c.rows - 1) == 0) return;
  if (!is_modular) return digits().multiply(tile);
  std::optional<ModularEngine>& engine = engines_[TaskPool::worker()].modular;
  (engine ? *engine : engine.emplace(*basis_)).multiply(tile, digits());
}

void Algebra::multiply(const Product& product) {
  const Index rows = product.c.rows;
  const Index cols = product.c.cols;
  if (rows == 0 || cols == 0) return;
  if (product.depth() == 0) {
    if (product.update == Update::set) scale(product.c, Real());
    return;
  }
  const double terms = 1.0 * rows * cols * product.depth();
  if (terms < kTermsPerTask) return digits().multiply(product);

  constexpr Index kLeastLines = 20;
  const bool is_modular = modular_product_pays(product);
  const auto bands = [&](Index size, Index other) {
    return is_modular ? static_cast<Index>(ceil_div(size, modular_side()))
                      : parts_for(size, 1.0 * other * product.depth(), kLeastLines);
  };
  const Index down = bands(rows, cols);
  const Index across = bands(cols, rows / down);
  share_out(down * across, [&](Index index) {
    const auto [row, height] = part_of(rows, index / across, down);
    const auto [col, width] = part_of(cols, index % across, across);
    if (!is_stopping()) multiply_tile(product.part(row, col, height, width), is_modular);
  });
}

BigMatrix Algebra::product_of(const View& a, const View& b, Index reach) {
  BigMatrix c(a.rows, b.cols, precision_);
  multiply({c, a, b, Update::set, reach});
  return c;
}

void Algebra::solve(const View& factor, const View& b) {
  const Index order = b.rows;
  if (order == 0 || b.cols == 0) return;
  if (order <= DigitEngine::kMostOrder) {
    constexpr Index kLeastColumns = 16;
    const Index count = parts_for(b.cols, 0.5 * order * order, kLeastColumns);
    share_out(count, [&](Index index) {
      const auto [first, width] = part_of(b.cols, index, count);
      if (!is_stopping()) digits().solve(factor, b.col_range(first, width));
    });
    return;
  }
  const Index top = order / 2;
  const Index rest = order - top;
  solve(factor.block(0, 0, top, top), b.row_range(0, top));
  multiply({b.row_range(top, rest), factor.block(top, 0, rest, top), b.row_range(0, top),
            Update::subtract});
  solve(factor.block(top, top, rest, rest), b.row_range(top, rest));
}

void Algebra::solve_transposed(const View& factor, const View& b) {
  // With its rows and columns in reverse, Lᵀ is lower triangular.
  solve(factor.upside_down().transposed().upside_down(), b.upside_down());
}

std::optional<Index> Algebra::factor(const View& a) {
  if (a.rows <= DigitEngine::kMostOrder) return is_stopping() ? std::nullopt : digits().factor(a);
  const Index top = a.rows / 2;
  const Index rest = a.rows - top;
  const View below = a.block(top, 0, rest, top);
  if (const auto pivot = factor(a.block(0, 0, top, top))) return pivot;
  solve(a.block(0, 0, top, top), below.transposed());
  const View corner = a.block(top, top, rest, rest);
  multiply({corner, below, below.transposed(), Update::subtract, Product::kLower});
  const auto pivot = factor(corner);
  return pivot ? std::optional(top + *pivot) : std::nullopt;
}

}  // namespace infimum::bigfloat
