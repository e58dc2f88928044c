#include "sdp/solver/placement.hpp"

#include <fmt/core.h>

#include <numeric>

#include "bigfloat/dense/serialize.hpp"
#include "infimum/block_placement.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::sdp {
namespace {

/// Blocks move only to lighten the heaviest rank by more than this factor.
constexpr double kLeastGain = 1.05;

/// P and the Schur complement; two pairings; and ten matrices of each cone's order.
double working_bytes(const SdpShape& shape, const SampledProgram& program) {
  const Index paired = shape.order * shape.points;
  return BigMatrix::bytes(shape.rows(), program.variables() + shape.rows(), program.precision()) +
         (2 + 10 / 2.0) * BigMatrix::bytes(paired, paired, program.precision());
}

/// The greatest share of the cost or of the memory that one rank has.
double heaviest_share(std::span<const BlockLoad> loads, std::span<const int> owners, int ranks) {
  double heaviest = 0;
  for (const auto figure : {&BlockLoad::cost, &BlockLoad::bytes}) {
    std::vector<double> sums(ranks);
    for (std::size_t j = 0; j < loads.size(); ++j) sums[owners[j]] += loads[j].*figure;
    const double total = std::reduce(sums.begin(), sums.end());
    if (total > 0) heaviest = std::max(heaviest, std::ranges::max(sums) / total);
  }
  return heaviest;
}

/// Calls visit(matrix, rows, columns) for all that moves with a block.
template <class Visitor>
void for_each_matrix(SampledProgram& program, SdpPoint& point, Index number, Visitor visit) {
  const SdpShape& shape = program.shapes[number];
  SampledBlock& block = program.blocks[number];
  visit(block.c, shape.rows(), 1);
  visit(block.b, shape.rows(), program.variables());
  for (const int e : kParities) visit(block.bases[e], shape.basis_size(e), shape.points);
  for_each_part(point.blocks[number], shape, visit);
}

}  // namespace

std::vector<double> estimated_costs(const SampledProgram& program) {
  const double variables = program.variables();
  std::vector<double> costs;
  for (const SdpShape& shape : program.shapes) {
    const double rows = shape.rows();
    const double order = 0.5 * shape.order * shape.points + 4;  // With the overhead of an entry.
    costs.push_back(40 * order * order * order + rows * rows * (rows / 6 + variables / 2) +
                    rows * variables * (variables / 10 + 20));
  }
  return costs;
}

std::vector<int> better_owners(const SampledProgram& program, std::span<const double> costs,
                               const Cluster& cluster) {
  if (cluster.size() == 1) return {};
  std::vector<double> holders(costs.size());
  for (const auto& [number, block] : program.blocks) holders[number] = cluster.rank();
  cluster.max(holders);
  std::vector<BlockLoad> loads;
  std::vector<int> present;
  for (std::size_t j = 0; j < costs.size(); ++j) {
    const SdpShape& shape = program.shapes[j];
    const double own = BigMatrix::bytes(shape.rows(), program.variables(), program.precision());
    loads.push_back({1, costs[j], own + working_bytes(shape, program)});  // One row is never cut.
    present.push_back(static_cast<int>(holders[j]));
  }
  std::vector<int> owners;
  for (const BlockShare& share : place_blocks(loads, cluster.size())) owners.push_back(share.rank);
  const bool pays = heaviest_share(loads, present, cluster.size()) >
                    kLeastGain * heaviest_share(loads, owners, cluster.size());
  return pays ? owners : std::vector<int>();
}

void move_blocks(SampledProgram& program, SdpPoint& point, std::span<const int> owners,
                 const Cluster& cluster) {
  std::vector<std::string> outgoing(cluster.size());
  for (Index number = 0; number < std::ssize(owners); ++number) {
    if (owners[number] == cluster.rank() || !program.blocks.contains(number)) continue;
    std::string& parcel = outgoing[owners[number]];
    bigfloat::pack(parcel, number);
    for_each_matrix(program, point, number,
                    [&](const BigMatrix& matrix, Index, Index) { bigfloat::pack(parcel, matrix); });
    program.blocks.erase(number);
    point.blocks.erase(number);
  }
  const std::vector<std::string> incoming =
      all_to_all(cluster, std::vector<std::string_view>(outgoing.begin(), outgoing.end()));
  outgoing.clear();
  for (std::string_view rest : incoming) {
    while (!rest.empty()) {
      const auto number = static_cast<Index>(bigfloat::unpack_integer(rest));
      for_each_matrix(program, point, number, [&](BigMatrix& matrix, Index rows, Index cols) {
        matrix = bigfloat::unpack(rest, rows, cols, program.precision());
      });
    }
  }
}

void require_working_memory(const SampledProgram& program, const Cluster& cluster) {
  fail_together(cluster, [&] {
    double bytes = BigMatrix::bytes(program.variables(), program.variables(), program.precision());
    for (const auto& [number, block] : program.blocks) {
      bytes += working_bytes(program.shapes[number], program);
    }
    if (bytes <= static_cast<double>(available_memory())) return;
    throw InputError(
        fmt::format("the iteration needs {:.0f} MiB on rank {}, more than is free; use more "
                    "machines or fewer bits",
                    bytes / kMebibyte, cluster.rank()));
  });
}

}  // namespace infimum::sdp
