// Messages of any length between ranks. Every rank must make the same calls.
#pragma once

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
/// Each rank's message, on every rank.
[[nodiscard]] std::vector<std::string> gather_messages(const Cluster& cluster,
                                                       std::string_view own);
/// On rank 0, the messages of all ranks joined in their order; elsewhere nothing.
[[nodiscard]] std::string gather_to_root(const Cluster& cluster, std::string_view own);

/// Runs `work`, which must not talk to other ranks. If it throws InputError or Interrupted on any
/// rank, this throws on all of them.
void fail_together(const Cluster& cluster, const std::function<void()>& work);

}  // namespace infimum
