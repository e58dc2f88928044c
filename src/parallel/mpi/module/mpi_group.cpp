#include "parallel/mpi/module/mpi_group.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <exception>
#include <filesystem>
#include <limits>

#include "parallel/mpi/module/checked.hpp"
#include "parallel/mpi/module/waiting.hpp"

namespace infimum {
namespace {

/// Where MPI keeps the files behind shared windows. Containers often leave it little room.
constexpr const char* kSharedFolder = "/dev/shm";

int rank_in(MPI_Comm group) {
  int rank = 0;
  check_mpi(MPI_Comm_rank(group, &rank));
  return rank;
}

class MpiGroup final : public SharedMemoryGroup {
 public:
  MpiGroup(MPI_Comm job, int ranks_per_node) {
    MPI_Comm machine = MPI_COMM_NULL;
    check_mpi(MPI_Comm_split_type(job, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
    check_mpi(MPI_Comm_split(machine, ranks_per_node > 0 ? rank_in(machine) / ranks_per_node : 0, 0,
                             &node_));
    check_mpi(MPI_Comm_free(&machine));
    rank_ = rank_in(node_);
    check_mpi(MPI_Comm_size(node_, &size_));
    check_mpi(MPI_Allreduce(&size_, &lanes_, 1, MPI_INT, MPI_MIN, job));

    // A node goes by the rank of its leader, so that all lanes order the nodes alike.
    int leader = rank_in(job);
    check_mpi(MPI_Bcast(&leader, 1, MPI_INT, 0, node_));
    check_mpi(MPI_Comm_split(job, rank_, leader, &lane_));
    index_ = rank_in(lane_);
    check_mpi(MPI_Comm_size(lane_, &count_));
    check_mpi(MPI_Bcast(&index_, 1, MPI_INT, 0, node_));
    check_mpi(MPI_Bcast(&count_, 1, MPI_INT, 0, node_));
  }
  MpiGroup(const MpiGroup&) = delete;
  MpiGroup& operator=(const MpiGroup&) = delete;

  // Freeing waits for the other ranks, which an exception on this one alone would never reach.
  // A failure to free costs only memory, so it is let pass.
  ~MpiGroup() override {
    if (std::uncaught_exceptions() > exceptions_at_start_) return;
    if (window_ != MPI_WIN_NULL) {
      MPI_Win_unlock_all(window_);
      MPI_Win_free(&window_);
    }
    MPI_Comm_free(&lane_);
    MPI_Comm_free(&node_);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int index() const override { return index_; }
  [[nodiscard]] int count() const override { return count_; }
  [[nodiscard]] int lanes() const override { return lanes_; }

  [[nodiscard]] std::vector<std::int64_t> gather(std::int64_t value) override {
    std::vector<std::int64_t> values(size_);
    check_mpi(MPI_Allgather(&value, 1, MPI_INT64_T, values.data(), 1, MPI_INT64_T, node_));
    return values;
  }

  bool barrier_any(bool flag) override {
    int any = flag ? 1 : 0;
    MPI_Request request = MPI_REQUEST_NULL;
    if (window_ != MPI_WIN_NULL) check_mpi(MPI_Win_sync(window_));
    check_mpi(MPI_Iallreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_MAX, node_, &request));
    wait_with_backoff(request);
    if (window_ != MPI_WIN_NULL) check_mpi(MPI_Win_sync(window_));
    return any != 0;
  }

  [[nodiscard]] double shareable_bytes() const override {
    std::error_code error;
    const std::filesystem::space_info space = std::filesystem::space(kSharedFolder, error);
    if (size_ == 1 || error) return std::numeric_limits<double>::infinity();
    return static_cast<double>(space.available);
  }

  [[nodiscard]] std::byte* share(std::size_t bytes) override {
    // Every rank maps whole pages, so all skip the same bytes to reach the next one.
    const auto page = static_cast<std::size_t>(getpagesize());
    std::size_t space = bytes + page;
    auto size = static_cast<MPI_Aint>(rank_ == 0 ? space : 0);
    void* start = nullptr;
    int unit = 1;
    check_mpi(MPI_Win_allocate_shared(size, unit, MPI_INFO_NULL, node_, &start, &window_));
    check_mpi(MPI_Win_set_errhandler(window_, MPI_ERRORS_RETURN));
    check_mpi(MPI_Win_shared_query(window_, 0, &size, &unit, &start));
    check_mpi(MPI_Win_lock_all(MPI_MODE_NOCHECK, window_));
    std::align(page, bytes, start, space);
    madvise(start, bytes, MADV_HUGEPAGE);
    return static_cast<std::byte*>(start);
  }

  void reduce_scatter(std::span<const std::int32_t> parts, std::span<std::int32_t> sum) override {
    check_mpi(MPI_Reduce_scatter_block(parts.data(), sum.data(), static_cast<int>(sum.size()),
                                       MPI_INT32_T, MPI_SUM, lane_));
  }

 private:
  int exceptions_at_start_ = std::uncaught_exceptions();
  MPI_Comm node_ = MPI_COMM_NULL;
  MPI_Comm lane_ = MPI_COMM_NULL;
  MPI_Win window_ = MPI_WIN_NULL;
  int rank_ = 0;
  int size_ = 1;
  int index_ = 0;
  int count_ = 1;
  int lanes_ = 1;
};

}  // namespace

std::unique_ptr<SharedMemoryGroup> make_mpi_node(MPI_Comm job, int ranks_per_node) {
  return std::make_unique<MpiGroup>(job, ranks_per_node);
}

}  // namespace infimum
