#include "formats/io/read_ahead.hpp"

namespace infimum::formats {

bool ReadAhead::prepare_one(std::unique_lock<std::mutex>& lock) {
  // The parser still uses the last piece that it took.
  if (is_reading_ || has_ended_ || begun_ + 1 >= taken_ + kSlots) return false;
  Slot& slot = slots_[begun_++ % kSlots];
  is_reading_ = true;
  lock.unlock();
  std::exception_ptr failure;
  try {
    slot.piece.text = input_.read();
  } catch (...) {
    slot.piece.text.clear();
    failure = std::current_exception();
  }
  lock.lock();
  is_reading_ = false;
  has_ended_ = has_ended_ || slot.piece.text.empty();
  if (failure) failure_ = failure;
  for_parser_.notify_one();
  for_helpers_.notify_all();
  lock.unlock();
  try {
    slot.piece.scan();
  } catch (const std::bad_alloc&) {
    slot.piece.lines.clear();  // The parser can do without.
  }
  lock.lock();
  slot.is_ready = true;
  for_parser_.notify_one();
  return true;
}

const ScannedText& ReadAhead::next() {
  std::unique_lock lock(mutex_);
  Slot& slot = slots_[taken_ % kSlots];
  while (!slot.is_ready) {
    if (!prepare_one(lock)) for_parser_.wait(lock);
  }
  if (slot.piece.text.empty()) {
    if (failure_) std::rethrow_exception(failure_);
    return slot.piece;
  }
  slot.is_ready = false;
  if (begun_ - ++taken_ <= kSlots / 2) for_helpers_.notify_all();
  return slot.piece;
}

void ReadAhead::help() {
  std::unique_lock lock(mutex_);
  while (!has_ended_) {
    if (!prepare_one(lock)) for_helpers_.wait(lock);
  }
}

std::exception_ptr ReadAhead::close() {
  std::unique_lock lock(mutex_);
  has_ended_ = true;
  for_helpers_.notify_all();
  for_parser_.wait(lock, [this] { return !is_reading_; });
  return failure_;
}

}  // namespace infimum::formats
