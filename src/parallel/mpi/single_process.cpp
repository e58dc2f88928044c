#include <algorithm>
#include <cstdlib>

#include "infimum/cluster.hpp"

namespace infimum {
namespace {

class SingleProcess final : public Cluster {
 public:
  [[nodiscard]] int rank() const override { return 0; }
  [[nodiscard]] int size() const override { return 1; }
  void sum(std::span<double> /*values*/) const override {}
  void max(std::span<double> /*values*/) const override {}
  void broadcast(std::span<std::byte> /*bytes*/) const override {}
  void exchange(std::span<const std::span<const std::byte>> outgoing,
                std::span<const std::span<std::byte>> incoming) const override {
    std::copy(outgoing[0].begin(), outgoing[0].end(), incoming[0].begin());
  }
  [[noreturn]] void abort(int exit_code) const override { std::_Exit(exit_code); }
};

}  // namespace

const Cluster& single_process() {
  static const SingleProcess alone;
  return alone;
}

}  // namespace infimum
