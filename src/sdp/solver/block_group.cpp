#include "sdp/solver/block_group.hpp"

#include "bigfloat/dense/shipment.hpp"

namespace infimum::sdp {

using bigfloat::Shipment;

Range rows_of_member(Index rows, int member, int members) {
  const Index strips = strips_of(rows);
  const Range own = Range{0, strips}.part(members - 1 - member, members);
  const Index first = Range{0, rows}.part(own.first, strips).first;
  return {first, Range{0, rows}.part(own.end(), strips).first - first};
}

void BlockGroup::broadcast(const View& matrix) const {
  Shipment shipment(cluster_);
  shipment.copy_to_all(matrix, 0);
  shipment.run();
}

void BlockGroup::gather(const View& matrix) const {
  Shipment shipment(cluster_);
  for (int member = 0; member < cluster_.size(); ++member)
    shipment.copy_to_all(matrix.row_range(rows_of(member)), member);
  shipment.run();
}

void BlockGroup::multiply(const View& column, const View& own, const View& y, Update update,
                          Algebra& algebra) const {
  algebra.multiply({column.row_range(own_rows()), own, y, update});
  gather(column);
}

std::vector<BigMatrix> BlockGroup::transposed_terms(const View& own, const View& column,
                                                    Algebra& algebra) const {
  std::vector<BigMatrix> terms;
  for_own_strips(own, [&](Range rows, const View& strip) {
    terms.push_back(algebra.product_of(strip.transposed(), column.row_range(rows)));
  });
  return terms;
}

void BlockGroup::collect_panels(const View& own, std::span<const Range> columns,
                                const View& panel) const {
  const int rank = cluster_.rank();
  Shipment shipment(cluster_);
  std::vector<BigMatrix> sent(columns.size());
  for (int member = 0; member < cluster_.size(); ++member) {
    if (member == rank) continue;
    if (member < std::ssize(columns))
      shipment.send(sent[member] = copy_of(own.col_range(columns[member])), member);
    if (rank < std::ssize(columns)) shipment.receive(panel.row_range(rows_of(member)), member);
  }
  if (rank < std::ssize(columns)) copy(panel.row_range(own_rows()), own.col_range(columns[rank]));
  shipment.run();
}

void BlockGroup::return_panels(const View& own, std::span<const Range> columns,
                               const View& panel) const {
  const int rank = cluster_.rank();
  Shipment shipment(cluster_);
  std::vector<BigMatrix> received(columns.size());
  for (int member = 0; member < cluster_.size(); ++member) {
    if (member == rank) continue;
    if (member < std::ssize(columns)) {
      received[member] = BigMatrix(own.rows, columns[member].size, own.precision);
      shipment.receive(received[member], member);
    }
    if (rank < std::ssize(columns)) shipment.send(panel.row_range(rows_of(member)), member);
  }
  shipment.run();
  for (int member = 0; member < std::ssize(columns); ++member) {
    copy(own.col_range(columns[member]),
         member == rank ? panel.row_range(own_rows()) : View(received[member]));
  }
}

std::vector<Index> SharedBlock::blocks_in_order(const SampledProgram& program) const {
  std::vector<Index> numbers;
  for (const auto& [block, data] : program.blocks) {
    if (block != number) numbers.push_back(block);
  }
  std::ranges::stable_sort(numbers, std::greater(),
                           [&](Index block) { return program.shapes[block].rows(); });
  if (cluster) numbers.insert(numbers.begin(), number);
  return numbers;
}

}  // namespace infimum::sdp
