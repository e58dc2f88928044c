#include "parallel/mpi/messages.hpp"

#include <array>
#include <exception>

#include "infimum/error.hpp"

namespace infimum {

std::vector<std::string> all_to_all(const Cluster& cluster,
                                    std::span<const std::string_view> outgoing) {
  const int ranks = cluster.size();
  std::vector<std::size_t> sent(ranks);
  std::vector<std::size_t> received(ranks);
  std::vector<std::span<const std::byte>> from(ranks);
  std::vector<std::span<std::byte>> to(ranks);
  for (int rank = 0; rank < ranks; ++rank) {
    sent[rank] = outgoing[rank].size();
    from[rank] = std::as_bytes(std::span(&sent[rank], 1));
    to[rank] = std::as_writable_bytes(std::span(&received[rank], 1));
  }
  cluster.exchange(from, to);
  std::vector<std::string> incoming(ranks);
  for (int rank = 0; rank < ranks; ++rank) {
    incoming[rank].resize(received[rank]);
    from[rank] = std::as_bytes(std::span(outgoing[rank]));
    to[rank] = std::as_writable_bytes(std::span(incoming[rank]));
  }
  cluster.exchange(from, to);
  return incoming;
}

std::vector<std::string> gather_messages(const Cluster& cluster, std::string_view own) {
  return all_to_all(cluster, std::vector(cluster.size(), own));
}

std::string gather_to_root(const Cluster& cluster, std::string_view own) {
  std::vector<std::string_view> outgoing(cluster.size());
  outgoing.front() = own;
  std::string joined;
  for (const std::string& message : all_to_all(cluster, outgoing)) joined += message;
  return joined;
}

void require_same_on_ranks(const Cluster& cluster, double figure, std::string_view input) {
  std::array ends{figure, -figure};
  cluster.max(ends);
  if (ends[0] != -ends[1]) throw InputError(std::string(input) + " differs between the ranks");
}

void fail_together(const Cluster& cluster, const std::function<void()>& work) {
  std::string message;
  std::exception_ptr own;
  double was_interrupted = 0;
  try {
    work();
  } catch (const InputError& error) {
    message = error.what();
    own = std::current_exception();
  } catch (const Interrupted&) {
    was_interrupted = 1;
  }
  for (const std::string& first : gather_messages(cluster, message)) {
    if (first.empty()) continue;
    if (first == message) std::rethrow_exception(own);
    throw InputError(first);
  }
  cluster.max({&was_interrupted, 1});
  if (was_interrupted > 0) throw Interrupted();
}

}  // namespace infimum
