#include "bigfloat/dense/shipment.hpp"

#include <cassert>

namespace infimum::bigfloat {

std::span<std::byte> Shipment::bytes_of(const View& matrix) {
  assert(matrix.row_step == matrix.col_step * matrix.cols);
  return std::as_writable_bytes(std::span(matrix.data, matrix.rows * matrix.row_step));
}

void Shipment::copy(const View& matrix, int from, int to) {
  if (from == to) return;
  if (from == cluster_.rank()) send(matrix, to);
  if (to == cluster_.rank()) receive(matrix, from);
}

void Shipment::copy_to_all(const View& matrix, int from) {
  if (from != cluster_.rank()) return receive(matrix, from);
  for (int to = 0; to < cluster_.size(); ++to) copy(matrix, from, to);
}

// In round k, each pair of ranks trades its message number k.
void Shipment::run() {
  if (cluster_.size() == 1) return;
  std::vector<std::vector<std::span<const std::byte>>> sent;
  std::vector<std::vector<std::span<std::byte>>> received;
  const auto deal = [this](const std::vector<Message>& messages, auto& rounds) {
    std::vector<std::size_t> counts(cluster_.size());
    for (const auto& [rank, bytes] : messages) {
      if (counts[rank] == rounds.size()) rounds.emplace_back(cluster_.size());
      rounds[counts[rank]++][rank] = bytes;
    }
  };
  deal(outgoing_, sent);
  deal(incoming_, received);
  auto rounds = static_cast<double>(sent.size());
  cluster_.max({&rounds, 1});
  for (std::size_t round = 0; round < static_cast<std::size_t>(rounds); ++round) {
    if (round == sent.size()) sent.emplace_back(cluster_.size());
    if (round == received.size()) received.emplace_back(cluster_.size());
    cluster_.exchange(sent[round], received[round]);
  }
}

}  // namespace infimum::bigfloat
