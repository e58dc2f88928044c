#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <deque>
#include <stdexcept>
#include <vector>

namespace infimum::device {

/// A memory bank behind AXI4. It moves one word a cycle, for reading and writing together, and
/// answers a request after kLatency cycles. It throws if the master breaks a rule of the bus.
class BankModel {
 public:
  static constexpr std::int64_t kLatency = 30;
  static constexpr std::size_t kMostBursts = 16;

  explicit BankModel(std::size_t word_bytes) : word_bytes_(word_bytes) {}

  [[nodiscard]] bool takes_read() const { return reads_.size() < kMostBursts; }
  [[nodiscard]] bool takes_write() const { return writes_.size() < kMostBursts; }
  [[nodiscard]] bool has_read_word(std::int64_t now) const {
    return !reads_.empty() && reads_.front().due <= now;
  }
  [[nodiscard]] bool awaits_word() const { return !writes_.empty(); }
  [[nodiscard]] bool has_answer(std::int64_t now) const {
    return !answers_.empty() && answers_.front() <= now;
  }

  void ask_read(std::size_t address, unsigned length, std::int64_t now) {
    reads_.push_back(burst(address, length, now + kLatency));
  }
  void ask_write(std::size_t address, unsigned length) {
    writes_.push_back(burst(address, length, 0));
  }
  void take_answer() { answers_.pop_front(); }

  void show_read_word(void* word) { std::memcpy(word, at(reads_.front().address), word_bytes_); }
  void take_read_word() { advance(reads_); }
  void write_word(const void* word, bool is_last, std::int64_t now) {
    std::memcpy(at(writes_.front().address), word, word_bytes_);
    if (advance(writes_) != is_last) throw std::logic_error("AXI: WLAST is misplaced");
    if (is_last) answers_.push_back(now + kLatency);
  }

  /// The memory grows as it is used.
  [[nodiscard]] std::byte* at(std::size_t address) {
    if (address + word_bytes_ > bytes_.size()) bytes_.resize(address + word_bytes_);
    return &bytes_[address];
  }

 private:
  struct Burst {
    std::size_t address;
    std::size_t words;
    std::int64_t due;
  };

  [[nodiscard]] Burst burst(std::size_t address, unsigned length, std::int64_t due) const {
    constexpr std::size_t kPage = 4096;
    const std::size_t words = std::size_t{length} + 1;
    if (address % word_bytes_ != 0 || address % kPage + words * word_bytes_ > kPage) {
      throw std::logic_error("AXI: a burst is misaligned, or crosses 4 KiB");
    }
    return {address, words, due};
  }

  /// True at the end of a burst.
  bool advance(std::deque<Burst>& bursts) const {
    bursts.front().address += word_bytes_;
    const bool ends = --bursts.front().words == 0;
    if (ends) bursts.pop_front();
    return ends;
  }

  std::size_t word_bytes_;
  std::vector<std::byte> bytes_;
  std::deque<Burst> reads_;
  std::deque<Burst> writes_;
  std::deque<std::int64_t> answers_;
};

}  // namespace infimum::device
