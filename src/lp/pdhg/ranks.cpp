#include "lp/pdhg/ranks.hpp"

#include <optional>

#include "base/memory.hpp"
#include "lp/pdhg/host_backend.hpp"
#include "lp/pdhg/partition.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::lp::pdhg {
namespace {

enum class Call : std::uint8_t {
  load,
  iterate,
  multiply,
  look_ahead,
  tally,
  restart,
  read,
  write,
  footprint,
  leave
};

struct Order {
  Call call = Call::leave;
  Side side = kCols;
  Vector from = Vector::next;
  Vector to = Vector::next;
  int count = 0;
  Stepping stepping{};
};

Order broadcast(const Cluster& cluster, Order order) {
  cluster.broadcast(std::as_writable_bytes(std::span(&order, 1)));
  return order;
}

/// Every rank calls this for each rank in turn. Only rank 0 and that one pass a share.
void send_share(const Cluster& cluster, int rank, Share& share) {
  SparseMatrix& a = share.lp.matrix;
  std::vector<Index> shape{a.rows, a.cols};
  const auto send = [&](auto&... arrays) { (send_from_root(cluster, rank, arrays), ...); };
  send(shape, a.start, a.index, a.value, share.lp.cost);
  a.rows = shape[0];
  a.cols = shape[1];
  for (const Side side : kSides) {
    std::vector<Index> counts;
    std::vector<Index> places;
    for (const auto& own : share.ghosts[side]) {
      counts.push_back(static_cast<Index>(own.size()));
      places.insert(places.end(), own.begin(), own.end());
    }
    send(lower_of(share.lp, side), upper_of(share.lp, side), share.steps[side], counts, places);
    share.ghosts[side].clear();
    for (auto next = places.begin(); const Index count : counts) {
      share.ghosts[side].emplace_back(next, next + count);
      next += count;
    }
  }
}

/// What every rank does for an order, rank 0 included. Results are complete on rank 0.
class Worker {
 public:
  Worker(const Share& share, TaskPool& pool, const Cluster& cluster)
      : cluster_(cluster),
        block_(make_block(share.lp, share.steps, share.ghosts, cluster), pool, cluster) {}

  /// The lists are by rank: the values to write, or what was read or measured.
  std::vector<std::vector<double>> obey(const Order& order,
                                        std::vector<std::vector<double>> lists = {}) {
    lists.resize(cluster_.size());
    switch (order.call) {
      case Call::iterate:
        block_.iterate(order.stepping, order.count);
        return {};
      case Call::multiply:
        block_.multiply(order.side, order.from, order.to);
        return {};
      case Call::look_ahead:
        block_.look_ahead(order.side, order.stepping);
        return {};
      case Call::restart:
        block_.restart();
        return {};
      case Call::write:
        block_.write_next(order.side, exchange_lists(cluster_, lists).front());
        return {};
      default:
        lists.front() = report(order);
        return exchange_lists(cluster_, lists);
    }
  }

 private:
  std::vector<double> report(const Order& order) {
    if (order.call == Call::read) return block_.read(order.side, order.from);
    if (order.call == Call::tally) {
      const Tally tally = block_.tally(order.side, order.stepping);
      return {tally.begin(), tally.end()};
    }
    const Footprint own = block_.footprint();
    return {static_cast<double>(own.bytes), static_cast<double>(own.iteration_bytes),
            static_cast<double>(own.sent_bytes)};
  }

  const Cluster& cluster_;
  HostBackend block_;
};

class RankBackend final : public Backend {
 public:
  RankBackend(const Share& own, Ownership owned, TaskPool& pool, const Cluster& cluster)
      : cluster_(cluster), owned_(std::move(owned)), worker_(own, pool, cluster) {}

  void iterate(const Stepping& stepping, int count) override {
    give({.call = Call::iterate, .count = count, .stepping = stepping});
  }
  void multiply(Side side, Vector from, Vector to) override {
    give({Call::multiply, side, from, to});
  }
  void look_ahead(Side side, const Stepping& stepping) override {
    give({.call = Call::look_ahead, .side = side, .stepping = stepping});
  }
  void restart() override { give({Call::restart}); }

  Tally tally(Side side, const Stepping& stepping) override {
    Tally total{};
    for (const auto& part : give({.call = Call::tally, .side = side, .stepping = stepping}))
      merge(total, part);
    return total;
  }

  std::vector<double> read(Side side, Vector vector) override {
    const auto parts = give({Call::read, side, vector});
    std::size_t count = 0;
    for (const auto& part : parts) count += part.size();
    std::vector<double> values(count);
    for (int rank = 0; rank < cluster_.size(); ++rank) {
      for (std::size_t k = 0; k < parts[rank].size(); ++k)
        values[owned_[side][rank][k]] = parts[rank][k];
    }
    return values;
  }

  void write_next(Side side, std::span<const double> values) override {
    std::vector<std::vector<double>> parts(cluster_.size());
    for (int rank = 0; rank < cluster_.size(); ++rank) {
      for (const Index v : owned_[side][rank]) parts[rank].push_back(values[v]);
    }
    give({Call::write, side}, std::move(parts));
  }

  Footprint footprint() override {
    Footprint most;
    for (const auto& part : give({Call::footprint})) {
      const auto raise = [&](std::int64_t& figure, int k) {
        figure = std::max(figure, static_cast<std::int64_t>(part[k]));
      };
      raise(most.bytes, 0);
      raise(most.iteration_bytes, 1);
      raise(most.sent_bytes, 2);
    }
    return most;
  }

 private:
  std::vector<std::vector<double>> give(const Order& order,
                                        std::vector<std::vector<double>> lists = {}) {
    return worker_.obey(broadcast(cluster_, order), std::move(lists));
  }

  const Cluster& cluster_;
  Ownership owned_;
  Worker worker_;
};

}  // namespace

std::unique_ptr<Backend> make_rank_backend(const LinearProgram& lp, const LineValues& steps,
                                           TaskPool& pool, const Cluster& cluster) {
  std::optional<Partition> partition(std::in_place, lp, cluster.size());
  broadcast(cluster, {Call::load});
  for (int rank = 1; rank < cluster.size(); ++rank) {
    Share share = partition->take_share(rank, steps);
    send_share(cluster, rank, share);
  }
  const Share own = partition->take_share(0, steps);
  Ownership owned = std::move(*partition).release();
  partition.reset();
  return std::make_unique<RankBackend>(own, std::move(owned), pool, cluster);
}

void dismiss(const Cluster& cluster) {
  broadcast(cluster, {Call::leave});
}

void serve(const Cluster& cluster, int threads) {
  TaskPool pool(threads);
  std::optional<Worker> worker;
  for (Order order = broadcast(cluster, {}); order.call != Call::leave;
       order = broadcast(cluster, {})) {
    if (order.call != Call::load && worker) {
      worker->obey(order);
      continue;
    }
    worker.reset();
    Share own;
    for (int rank = 1; rank < cluster.size(); ++rank) {
      Share others;
      send_share(cluster, rank, rank == cluster.rank() ? own : others);
    }
    worker.emplace(std::exchange(own, {}), pool, cluster);
    return_free_memory();
  }
}

}  // namespace infimum::lp::pdhg
