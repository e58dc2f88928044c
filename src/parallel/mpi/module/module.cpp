// This folder has the only code that calls MPI.
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <stdexcept>
#include <thread>
#include <vector>

#include "parallel/mpi/launched.hpp"
#include "parallel/mpi/module/checked.hpp"
#include "parallel/mpi/module/mpi_group.hpp"
#include "parallel/mpi/module/waiting.hpp"

namespace infimum {
namespace {

using Clock = std::chrono::steady_clock;

/// MPI counts in an int, so longer data go in pieces. Small ones also bound MPI's own buffers.
constexpr std::size_t kPieceBytes = std::size_t{1} << 22;
/// Ranks that fail within this time of each other count as failing together.
constexpr std::chrono::seconds kFailureWindow{1};

/// Calls visit(data, count) for each piece.
template <class Value, class Visitor>
void in_pieces(std::span<Value> values, Visitor visit) {
  constexpr std::size_t kPiece = kPieceBytes / sizeof(Value);
  for (std::size_t first = 0; first < values.size(); first += kPiece) {
    visit(values.data() + first, static_cast<int>(std::min(kPiece, values.size() - first)));
  }
}

void require_not_ended() {
  int has_ended = 0;
  check_mpi(MPI_Finalized(&has_ended));
  if (has_ended != 0) throw std::runtime_error("MPI has been finalised, and cannot start again");
}

class MpiCluster final : public LaunchedCluster {
 public:
  MpiCluster() {
    require_not_ended();
    int was_started = 0;
    check_mpi(MPI_Initialized(&was_started));
    owns_mpi_ = was_started == 0;
    if (owns_mpi_) check_mpi(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level_));
    check_mpi(MPI_Query_thread(&level_));
    require_right_to_call();
    for (MPI_Comm* own : {&work_, &failures_}) {
      check_mpi(MPI_Comm_dup(MPI_COMM_WORLD, own));
      check_mpi(MPI_Comm_set_errhandler(*own, MPI_ERRORS_RETURN));
    }
    check_mpi(MPI_Comm_rank(work_, &rank_));
    check_mpi(MPI_Comm_size(work_, &size_));
    count_neighbours();
  }
  /// Some of the ranks of `job`.
  MpiCluster(const MpiCluster& job, int group) : level_(job.level_), is_part_(true) {
    check_mpi(MPI_Comm_split(job.work_, group, 0, &work_));
    check_mpi(MPI_Comm_rank(work_, &rank_));
    check_mpi(MPI_Comm_size(work_, &size_));
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;
  ~MpiCluster() override {
    int has_ended = 0;
    if (getpid() != process_ || MPI_Finalized(&has_ended) != MPI_SUCCESS || has_ended != 0) return;
    if (is_part_) MPI_Comm_free(&work_);
    if (owns_mpi_) MPI_Finalize();
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] bool allows_threads() const override { return level_ >= MPI_THREAD_FUNNELED; }
  [[nodiscard]] int ranks_on_node() const override { return ranks_on_node_; }
  [[nodiscard]] int ranks_on_own_cores() const override { return ranks_on_own_cores_; }
  [[nodiscard]] std::unique_ptr<Cluster> split(int group) const override {
    barrier_any();
    return std::make_unique<MpiCluster>(*this, group);
  }
  [[nodiscard]] std::unique_ptr<SharedMemoryGroup> split_into_groups(
      int ranks_per_node) const override {
    barrier_any();
    return make_mpi_node(work_, ranks_per_node);
  }

  // MPI_Allreduce may add in a different order on each rank, and so round differently.
  void sum(std::span<double> values) const override {
    barrier_any();
    in_pieces(values, [this](double* data, int count) {
      check_mpi(MPI_Reduce(rank_ == 0 ? MPI_IN_PLACE : data, rank_ == 0 ? data : nullptr, count,
                           MPI_DOUBLE, MPI_SUM, 0, work_));
      check_mpi(MPI_Bcast(data, count, MPI_DOUBLE, 0, work_));
    });
  }

  void max(std::span<double> values) const override {
    barrier_any();
    in_pieces(values, [this](double* data, int count) {
      check_mpi(MPI_Allreduce(MPI_IN_PLACE, data, count, MPI_DOUBLE, MPI_MAX, work_));
    });
  }

  void broadcast(std::span<std::byte> bytes) const override {
    barrier_any();
    in_pieces(bytes, [this](std::byte* data, int count) {
      check_mpi(MPI_Bcast(data, count, MPI_BYTE, 0, work_));
    });
  }

  void exchange(std::span<const std::span<const std::byte>> outgoing,
                std::span<const std::span<std::byte>> incoming) const override {
    barrier_any();
    std::vector<MPI_Request> requests;
    for (int other = 0; other < size_; ++other) {
      in_pieces(incoming[other], [&](std::byte* data, int count) {
        check_mpi(MPI_Irecv(data, count, MPI_BYTE, other, 0, work_, &requests.emplace_back()));
      });
      in_pieces(outgoing[other], [&](const std::byte* data, int count) {
        check_mpi(MPI_Isend(data, count, MPI_BYTE, other, 0, work_, &requests.emplace_back()));
      });
    }
    check_mpi(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
  }

  [[noreturn]] void abort(int exit_code) const override {
    if (getpid() == process_) MPI_Abort(MPI_COMM_WORLD, exit_code);
    std::_Exit(exit_code);
  }

  [[nodiscard]] Failure announce_failure() const override {
    require_right_to_call();
    std::vector<MPI_Request> notices(size_);
    for (int other = 0; other < size_; ++other) {
      check_mpi(MPI_Isend(nullptr, 0, MPI_BYTE, other, 0, failures_, &notices[other]));
      check_mpi(MPI_Request_free(&notices[other]));
    }
    int failed = 0;
    int lowest = rank_;
    const Clock::time_point deadline = Clock::now() + kFailureWindow;
    while (failed < size_ && Clock::now() < deadline) {
      int arrived = 0;
      MPI_Status notice;
      check_mpi(MPI_Iprobe(MPI_ANY_SOURCE, 0, failures_, &arrived, &notice));
      if (arrived == 0) {
        std::this_thread::sleep_for(kNap);
        continue;
      }
      check_mpi(MPI_Recv(nullptr, 0, MPI_BYTE, notice.MPI_SOURCE, 0, failures_, MPI_STATUS_IGNORE));
      lowest = std::min(lowest, notice.MPI_SOURCE);
      ++failed;
    }
    return {.is_everywhere = failed == size_, .is_first = lowest == rank_};
  }

 private:
  void require_right_to_call() const {
    if (getpid() != process_) {
      throw std::runtime_error("a forked process is no rank, and cannot use its parent's cluster");
    }
    require_not_ended();
    int is_main = 1;
    if (level_ < MPI_THREAD_SERIALIZED) check_mpi(MPI_Is_thread_main(&is_main));
    if (is_main != 0) return;
    throw std::runtime_error(
        "only the thread that started MPI may use the cluster, unless MPI_Init_thread is asked "
        "for MPI_THREAD_SERIALIZED or more");
  }

  /// Waits for all ranks, so that the blocking call after it need not spin for long.
  void barrier_any() const {
    require_right_to_call();
    MPI_Request barrier = MPI_REQUEST_NULL;
    check_mpi(MPI_Ibarrier(work_, &barrier));
    wait_with_backoff(barrier);
  }

  void count_neighbours() {
    MPI_Comm node = MPI_COMM_NULL;
    check_mpi(MPI_Comm_split_type(work_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
    check_mpi(MPI_Comm_size(node, &ranks_on_node_));
    cpu_set_t own{};
    const bool is_known = sched_getaffinity(0, sizeof own, &own) == 0;
    std::vector<cpu_set_t> masks(ranks_on_node_);
    check_mpi(MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, node));
    check_mpi(MPI_Comm_free(&node));
    for (cpu_set_t& mask : masks) {
      CPU_AND(&mask, &mask, &own);
      if (!is_known || CPU_COUNT(&mask) > 0) ++ranks_on_own_cores_;
    }
  }

  pid_t process_ = getpid();
  bool owns_mpi_ = false;
  int level_ = MPI_THREAD_SINGLE;
  bool is_part_ = false;
  MPI_Comm work_ = MPI_COMM_NULL;
  MPI_Comm failures_ = MPI_COMM_NULL;  ///< Apart, so that a notice never meets a solver's message.
  int rank_ = 0;
  int size_ = 1;
  int ranks_on_node_ = 1;
  int ranks_on_own_cores_ = 0;
};

}  // namespace
}  // namespace infimum

infimum::LaunchedCluster* infimum_start_mpi() {
  return new infimum::MpiCluster;
}
