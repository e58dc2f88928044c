#include "l1/lasso/column_pool.hpp"

#include <utility>

#include "linalg/dense/blas.hpp"

namespace infimum::l1 {
namespace {

using linalg::DenseMatrix;
using linalg::DenseView;

/// Dense columns of a sparse matrix may have this many entries, or this multiple of its own.
constexpr double kFreeEntries = 1 << 23;
constexpr double kMostDensification = 8;
/// Arrays grow by half, and hold the old beside the new while they do.
constexpr double kGrowthOverhead = 1.5;
/// A batch of new columns takes about this many multiplications at most, between two polls.
constexpr double kBatchWork = 1e10;
constexpr Index kMostBatches = 4;
constexpr Index kLongColumn = 2048;

}  // namespace

/// The largest w with 8 × (rows × w + 2 w²) × overhead <= bytes.
Index ColumnPool::capacity_for(const Design& a, double bytes) {
  const double rows = std::ceil(static_cast<double>(a.rows()) / a.context().cluster().size());
  const double entries = bytes / sizeof(double) / kGrowthOverhead;
  const double fitting = (std::sqrt(rows * rows + 8 * entries) - rows) / 4;
  const double worthwhile = std::max(kFreeEntries, kMostDensification * a.work()) / a.rows();
  return static_cast<Index>(
      std::min({fitting, worthwhile, kMostColumns, static_cast<double>(a.cols())}));
}

ColumnPool::ColumnPool(const Design& a, double bytes)
    : a_(a), capacity_(capacity_for(a, bytes)), place_of_(a.cols(), kVacant) {}

DenseView ColumnPool::gram() const {
  return gram_.view().row_range(0, places()).col_range(0, places());
}

void ColumnPool::make_room(Index wanted) {
  if (wanted > columns_.view().cols) {
    // Long columns are dear to move, and their memory costs nothing until it is touched.
    const Index growth = a_.rows() > kLongColumn ? 8 : 2;
    DenseMatrix columns(a_.own_rows().size, std::min(growth * wanted, capacity_));
    columns.view().col_range(0, places()).copy_from(held());
    columns_ = std::move(columns);
  }
  if (!a_.context().is_root() || wanted <= gram_.view().cols) return;
  const Index room = std::min(wanted + wanted / 2, capacity_);
  DenseMatrix larger(room, room);
  larger.view().row_range(0, places()).col_range(0, places()).copy_from(gram());
  gram_ = std::move(larger);
}

void ColumnPool::add(std::vector<Index> columns) {
  std::ranges::sort(columns);
  const auto count = static_cast<Index>(columns.size());
  make_room(size_ + count);
  const double work_each = static_cast<double>(a_.rows()) * (size_ + count) + 1;
  const Index widest = capacity_ / kMostBatches + 64;
  const Index batch = 1 + static_cast<Index>(std::min<double>(kBatchWork / work_each, widest));
  for (Index first = 0; first < count; first += batch) {
    a_.context().halt_together();
    add_batch(std::span(columns).subspan(first, std::min(batch, count - first)));
  }
}

void ColumnPool::add_batch(std::span<const Index> columns) {
  const auto count = static_cast<Index>(columns.size());
  const DenseMatrix fresh(a_.own_rows().size, count);
  a_.read_columns(columns, fresh.view());
  Index place = 0;
  for (Index k = 0; k < count; ++k) {
    while (place < places() && column_at_[place] != kVacant) ++place;
    if (place == places()) column_at_.emplace_back();
    column_at_[place] = columns[k];
    place_of_[columns[k]] = place;
    held().col_range(place, 1).copy_from(fresh.view().col_range(k, 1));
  }
  size_ += count;

  Vector products(static_cast<std::size_t>(places()) * count);
  const DenseView block{products.data(), places(), count, places()};
  linalg::add_inner_products(block, held(), fresh.view());
  a_.context().cluster().sum(products);
  if (!a_.context().is_root()) return;
  const DenseView all = gram();
  for (Index k = 0; k < count; ++k)
    std::ranges::copy(block.column(k), &all(0, place_of_[columns[k]]));
  for (Index j = 0; j < places(); ++j) {
    for (Index k = 0; k < count; ++k) all(place_of_[columns[k]], j) = block(j, k);
  }
  squares_.resize(places());
  for (const Index j : columns) {
    squares_[place_of_[j]] = all(place_of_[j], place_of_[j]);
    set_diagonal(place_of_[j]);
  }
}

void ColumnPool::set_diagonal(Index place) {
  gram()(place, place) = squares_[place] + (ridges_.empty() ? 0 : ridges_[column_at_[place]]);
}

void ColumnPool::set_ridges(Vector ridges) {
  ridges_ = std::move(ridges);
  for (Index place = 0; a_.context().is_root() && place < places(); ++place) {
    if (column_at_[place] != kVacant) set_diagonal(place);
  }
}

void ColumnPool::release(Index place) {
  place_of_[std::exchange(column_at_[place], kVacant)] = kVacant;
  --size_;
}

Vector ColumnPool::multiply(In by_place) const {
  Vector y(a_.rows());
  const Range own = a_.own_rows();
  linalg::add_product(Out(y).subspan(own.first, own.size), held(), linalg::Form::plain, by_place);
  a_.context().cluster().sum(y);
  return y;
}

Vector ColumnPool::multiply_transposed(In y) const {
  Vector by_place(places());
  const Range own = a_.own_rows();
  linalg::add_product(by_place, held(), linalg::Form::transposed, y.subspan(own.first, own.size));
  a_.context().cluster().sum(by_place);
  return by_place;
}

}  // namespace infimum::l1
