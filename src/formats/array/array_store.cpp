#include "formats/array/array_store.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace infimum::formats {
namespace {

constexpr std::size_t kWriteBytes = std::size_t{1} << 20U;

}  // namespace

ArrayStore::ArrayStore(std::int64_t memory_limit)
    : most_held_(std::max<std::int64_t>(memory_limit, 0) / 4) {}

void ArrayStore::append(std::span<const std::byte> bytes) {
  if (held_.size() + bytes.size() > most_held_) spill();
  held_.insert(held_.end(), bytes.begin(), bytes.end());
}

void ArrayStore::spill() {
  if (!scratch_) scratch_.emplace();
  scratch_->write(spilled_, held_);
  spilled_ += held_.size();
  held_.clear();
  if (std::exchange(most_held_, kWriteBytes) > kWriteBytes) held_.shrink_to_fit();
}

DenseArray ArrayStore::finish(DenseArray shape) {
  if (scratch_) {
    scratch_->write(spilled_, held_);
    shape.owner = scratch_->map(spilled_ + held_.size());
    shape.data = shape.owner.get();
    shape.is_mapped = true;
  } else {
    const auto owned = std::make_shared<const std::vector<std::byte>>(std::move(held_));
    shape.data = owned->data();
    shape.owner = owned;
  }
  return shape;
}

}  // namespace infimum::formats
