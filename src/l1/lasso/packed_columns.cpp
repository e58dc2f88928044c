#include "l1/lasso/packed_columns.hpp"

namespace infimum::l1 {
namespace {

/// A column that keeps less of its square when it is projected would lose digits in each product.
constexpr double kLeastKeptSquare = 0.1;

Index length_of(const SparseMatrix& a, Index j) {
  return a.start[j + 1] - a.start[j];
}

}  // namespace

double PackedColumns::entries_of(std::span<const Index> columns) const {
  const SparseMatrix* sparse = problem_.given().sparse;
  double entries = 0;
  for (const Index j : columns)
    entries += sparse != nullptr ? length_of(*sparse, j) + kGroup + free_ : height_;
  return entries;
}

void PackedColumns::pack(std::vector<Index>& columns) {
  const SparseMatrix* sparse = problem_.given().sparse;
  const bool is_root = problem_.a().context().is_root();
  slices_.clear();
  values_.clear();
  rows_.clear();
  const auto entries = static_cast<std::size_t>(is_root ? entries_of(columns) : 0);
  // Untouched memory costs nothing, and the next sets are likely to be larger.
  if (entries > values_.capacity()) {
    values_ = AlignedVector<double>();
    values_.reserve(2 * entries);
    if (sparse != nullptr) rows_.reserve(2 * entries);
  }
  if (sparse == nullptr) {
    std::ranges::sort(columns);
    for_each_column(problem_.a(), columns, [&](Index, In column) {
      if (is_root) append_dense(column);
    });
    return;
  }
  std::vector<std::int64_t> keys;
  keys.reserve(columns.size());
  for (const Index j : columns)
    keys.push_back(std::int64_t{linalg::block_count(length_of(*sparse, j), kGroup)} << 32 | j);
  std::ranges::sort(keys);
  for (std::size_t place = 0; place < keys.size(); ++place) {
    columns[place] = static_cast<Index>(keys[place]);
    if (is_root) append_sparse(*sparse, columns[place]);
  }
}

void PackedColumns::append_dense(In projected) {
  slices_.push_back({values_.size(), 0, dot(projected, projected), height_, true});
  values_.insert(values_.end(), projected.begin(), projected.end());
}

void PackedColumns::append_sparse(const SparseMatrix& a, Index j) {
  const Index count = length_of(a, j);
  Slice slice{values_.size(), rows_.size(), 0, linalg::block_count(count, kGroup) * kGroup, false};
  values_.resize(slice.first_value + slice.length + free_);
  rows_.resize(slice.first_row + slice.length, height_ + free_);
  const Out value = Out(values_).subspan(slice.first_value, count);
  const Out parts = Out(values_).last(free_);
  const Index* row = a.index.data() + a.start[j];
  std::copy_n(row, count, rows_.data() + slice.first_row);
  std::copy_n(a.value.data() + a.start[j], count, value.data());
  const Vector& scales = problem_.given().scales;
  for (Index k = 0; !scales.empty() && k < count; ++k) value[k] *= scales[row[k]];
  for (Index f = 0; f < free_; ++f) {
    const Vector& direction = problem_.free_columns().basis()[f];
    double part = 0;
    for (Index k = 0; k < count; ++k) part += value[k] * direction[row[k]];
    parts[f] = part;
  }
  const double whole = dot(value, value);
  slice.square = whole - dot(parts, parts);
  if (2 * std::int64_t{count} < height_ && slice.square >= kLeastKeptSquare * whole)
    return slices_.push_back(slice);

  Vector column(height_);
  for (Index k = 0; k < count; ++k) column[row[k]] = value[k];
  values_.resize(slice.first_value);
  rows_.resize(slice.first_row);
  append_dense(problem_.a().mapped(std::move(column)));
}

Vector PackedColumns::image_of(In projected) const {
  Vector image(height_ + free_ + 1);
  std::ranges::copy(projected, image.begin());
  return image;
}

Vector PackedColumns::projection_of(In image) const {
  return problem_.a().mapped({image.begin(), image.begin() + height_});
}

double PackedColumns::inner(In image, In other) const {
  return dot(image.first(height_), other) - dot(image.subspan(height_), other.subspan(height_));
}

}  // namespace infimum::l1
