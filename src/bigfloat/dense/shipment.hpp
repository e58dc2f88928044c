#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bigfloat/dense/view.hpp"
#include "infimum/cluster.hpp"

namespace infimum::bigfloat {

/// Matrices that go from rank to rank with no copy between. Each is whole rows of a BigMatrix, and
/// must live until run(). A sender and its receiver name their matrices in the same order.
class Shipment {
 public:
  explicit Shipment(const Cluster& cluster) : cluster_(cluster) {}

  void send(const View& matrix, int to) { outgoing_.push_back({to, bytes_of(matrix)}); }
  void receive(const View& matrix, int from) { incoming_.push_back({from, bytes_of(matrix)}); }

  // For a matrix that every rank has a place for. All ranks may make the same calls.

  void copy(const View& matrix, int from, int to);
  void copy_to_all(const View& matrix, int from);

  /// For all ranks to call, once.
  void run();

 private:
  struct Message {
    int rank;
    std::span<std::byte> bytes;
  };

  [[nodiscard]] static std::span<std::byte> bytes_of(const View& matrix);

  const Cluster& cluster_;
  std::vector<Message> outgoing_;
  std::vector<Message> incoming_;
};

}  // namespace infimum::bigfloat
