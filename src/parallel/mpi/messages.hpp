// Messages of any length between ranks. Every rank must make the same calls.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "infimum/cluster.hpp"

namespace infimum {

/// Sends outgoing[r] to rank r, and returns what each rank sent to this one.
[[nodiscard]] std::vector<std::string> all_to_all(const Cluster& cluster,
                                                  std::span<const std::string_view> outgoing);
/// The same for lists of numbers.
template <class Value>
[[nodiscard]] std::vector<std::vector<Value>> exchange_lists(
    const Cluster& cluster, const std::vector<std::vector<Value>>& outgoing) {
  std::vector<std::string_view> bytes;
  bytes.reserve(outgoing.size());
  for (const std::vector<Value>& list : outgoing)
    bytes.emplace_back(reinterpret_cast<const char*>(list.data()), sizeof(Value) * list.size());
  std::vector<std::vector<Value>> incoming;
  for (const std::string& message : all_to_all(cluster, bytes)) {
    std::vector<Value>& list = incoming.emplace_back(message.size() / sizeof(Value));
    std::ranges::copy(message, reinterpret_cast<char*>(list.data()));
  }
  return incoming;
}
/// Copies rank 0's `list` into that of `rank`.
template <class Value>
void send_from_root(const Cluster& cluster, int rank, std::vector<Value>& list) {
  std::vector<std::vector<Value>> lists(cluster.size());
  if (cluster.rank() == 0) lists[rank] = list;
  lists = exchange_lists(cluster, lists);
  if (cluster.rank() == rank) list = std::move(lists.front());
}
/// Each rank's message, on every rank.
[[nodiscard]] std::vector<std::string> gather_messages(const Cluster& cluster,
                                                       std::string_view own);
/// On rank 0, the messages of all ranks joined in their order; elsewhere nothing.
[[nodiscard]] std::string gather_to_root(const Cluster& cluster, std::string_view own);

/// Throws InputError, on all ranks, unless all have the same figure of their `input`.
void require_same_on_ranks(const Cluster& cluster, double figure, std::string_view input);

/// Runs `work`, which must not talk to other ranks. If it throws InputError or Interrupted on any
/// rank, this throws on all of them.
void fail_together(const Cluster& cluster, const std::function<void()>& work);

}  // namespace infimum
