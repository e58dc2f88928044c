#pragma once

#include <algorithm>
#include <barrier>
#include <cstdlib>
#include <functional>
#include <thread>
#include <vector>

#include "infimum/cluster.hpp"

namespace infimum::testing {

/// A cluster whose ranks are threads.
class ThreadCluster final : public Cluster {
 public:
  static void run(int size, const std::function<void(const Cluster&)>& work) {
    Board board{std::barrier<>(size), std::vector<Parcels>(size)};
    std::vector<std::jthread> threads(size);
    for (int rank = 0; rank < size; ++rank) {
      threads[rank] = std::jthread([&, rank] { work(ThreadCluster(board, rank)); });
    }
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return static_cast<int>(board_.posted.size()); }
  void sum(std::span<double> values) const override { fold(values, std::plus()); }
  void max(std::span<double> values) const override { fold(values, std::ranges::max); }
  void broadcast(std::span<std::byte> bytes) const override {
    const std::vector<std::byte> own(bytes.begin(), rank_ == 0 ? bytes.end() : bytes.begin());
    std::vector<std::span<std::byte>> incoming(size());
    incoming.front() = bytes;
    exchange(std::vector<std::span<const std::byte>>(size(), own), incoming);
  }
  [[noreturn]] void abort(int /*exit_code*/) const override { std::abort(); }

  void exchange(std::span<const std::span<const std::byte>> outgoing,
                std::span<const std::span<std::byte>> incoming) const override {
    board_.posted[rank_] = outgoing;
    board_.meeting.arrive_and_wait();
    for (int other = 0; other < size(); ++other) {
      if (board_.posted[other][rank_].size() != incoming[other].size()) std::abort();
      std::ranges::copy(board_.posted[other][rank_], incoming[other].begin());
    }
    board_.meeting.arrive_and_wait();
  }

 private:
  using Parcels = std::span<const std::span<const std::byte>>;
  struct Board {
    std::barrier<> meeting;
    std::vector<Parcels> posted;
  };

  ThreadCluster(Board& board, int rank) : board_(board), rank_(rank) {}

  template <class Combine>
  void fold(std::span<double> values, Combine combine) const {
    std::vector<std::vector<double>> all(size(), std::vector<double>(values.size()));
    std::vector<std::span<std::byte>> incoming(size());
    std::ranges::transform(all, incoming.begin(),
                           [](auto& own) { return std::as_writable_bytes(std::span(own)); });
    exchange(std::vector<std::span<const std::byte>>(size(), std::as_bytes(values)), incoming);
    std::ranges::copy(all[0], values.begin());
    for (const auto& other : std::span(all).subspan(1)) {
      std::ranges::transform(values, other, values.begin(), combine);
    }
  }

  Board& board_;
  int rank_;
};

}  // namespace infimum::testing
