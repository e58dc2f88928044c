#include "sdp/solver/placement.hpp"

#include "bigfloat/dense/serialize.hpp"
#include "bigfloat/dense/shipment.hpp"
#include "parallel/mpi/launched.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::sdp {
namespace {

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

/// `b` has all the rows on the leader, and then each rank's own.
void deal_rows(BigMatrix& b, const BlockGroup& group, const SampledProgram& program) {
  bigfloat::Shipment shipment(group.cluster());
  if (!group.leads()) {
    b = BigMatrix(group.own_rows().size, program.variables(), program.precision());
    shipment.receive(b, 0);
  }
  for (int member = 1; member < group.cluster().size() && group.leads(); ++member)
    shipment.send(View(b).row_range(group.rows_of(member)), member);
  shipment.run();
  if (group.leads()) b = copy_of(View(b).row_range(group.own_rows()));
}

}  // namespace

bool can_share_blocks(const Cluster& cluster) {
  return dynamic_cast<const LaunchedCluster*>(&cluster) != nullptr;
}

Layout present_layout(const SampledProgram& program, const Cluster& cluster) {
  std::vector<double> holders(program.shapes.size());
  for (const auto& [number, block] : program.blocks) holders[number] = cluster.rank();
  cluster.max(holders);
  Layout layout;
  for (const double holder : holders) layout.push_back({static_cast<int>(holder), 1});
  return layout;
}

void move_blocks(SampledProgram& program, SdpPoint& point, const Layout& layout,
                 const Cluster& cluster) {
  std::vector<std::string> outgoing(cluster.size());
  for (Index number = 0; number < std::ssize(layout); ++number) {
    const int leader = layout[number].first;
    if (leader == cluster.rank() || !program.blocks.contains(number)) continue;
    std::string& parcel = outgoing[leader];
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

SharedBlock form_groups(SampledProgram& program, BigMatrix guest_rows, const Layout& layout,
                        const Cluster& cluster) {
  if (std::ranges::all_of(layout, [](Range group) { return group.size == 1; })) return {};
  const auto own = std::ranges::find_if(
      layout, [&](Range group) { return group.size > 1 && group.contains(cluster.rank()); });
  const auto number = static_cast<Index>(own - layout.begin());
  SharedBlock shared{number, dynamic_cast<const LaunchedCluster&>(cluster).split(number)};
  if (own == layout.end()) return {};
  shared.guest.b = std::move(guest_rows);
  const BlockGroup group = shared.group_of(number, program);
  BigMatrix& b = group.leads() ? program.blocks.at(number).b : shared.guest.b;
  double is_whole = b.rows() == program.shapes[number].rows() ? 1 : 0;
  group.cluster().max({&is_whole, 1});
  if (is_whole > 0) deal_rows(b, group, program);
  return shared;
}

}  // namespace infimum::sdp
