// Several methods work on one problem, and the one that needs the least counted work wins. Time
// decides only when each runs, and never who wins.
//
// Each contender has a thread and a work clock. Those with the lowest clocks get the cores, so on
// one core they take turns. A claim to victory stands once every other clock has passed it.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "base/monitor.hpp"

namespace infimum {

class Race {
 public:
  /// Returns whether it has an answer; otherwise it retires. Its monitor expires once it is beaten.
  /// It may claim the race before it ends, and then has all the cores.
  using Contender = std::function<bool(Monitor&)>;

  Race(Monitor& monitor, int cores) : monitor_(monitor), cores_(cores) {}

  /// Runs `first` on this thread, with one core, and waits for all that have entered. Returns the
  /// winner's number, in the order of entry, and counts its iterations. Rethrows what any threw.
  std::optional<int> run(const Contender& first);
  /// For the first contender to call. The new one starts at its clock, and cannot win with less
  /// than `least_work` more. It is left out if no thread can be started.
  void enter(Contender contender, double least_work);

  /// The cores that the calling thread's contender may use now. No limit outside a race.
  [[nodiscard]] static int cores_of_this_thread();

 private:
  enum class State : std::uint8_t { racing, claiming, out };

  struct Lane final : WorkClock {
    Lane(Race& owner, int number, double start, double least_work);
    void advance(double work) override;
    [[nodiscard]] bool is_beaten() const override;
    void claim() override;
    [[nodiscard]] double position() const { return std::max(work_done, earliest_claim); }

    Race& race;
    const int id;
    Monitor monitor;
    double work_done;
    const double earliest_claim;
    // Written under the mutex.
    bool has_won = false;
    double known_position;
    State state = State::racing;
    std::atomic<int> cores{1};
    std::thread thread;
  };

  void compete(Lane& lane, const Contender& contender) noexcept;
  void fail(std::exception_ptr failure);
  void on_change();
  [[nodiscard]] bool has_turn(const Lane& lane) const;
  template <class Condition>
  void wait(const Lane& lane, std::unique_lock<std::mutex>& lock, const Condition& is_over);

  static inline thread_local const Lane* own_lane_ = nullptr;

  Monitor& monitor_;
  int cores_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Lane> lanes_;
  std::atomic<double> best_claim_{std::numeric_limits<double>::infinity()};
  const Lane* leader_ = nullptr;  ///< Who made that claim.
  std::exception_ptr failure_;
  std::optional<Progress> news_;  ///< From another thread, for the caller's to pass on.
};

}  // namespace infimum
