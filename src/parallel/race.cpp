#include "parallel/race.hpp"

#include <algorithm>
#include <chrono>
#include <climits>
#include <system_error>
#include <utility>

#include "parallel/thread_budget.hpp"

namespace infimum {
namespace {

/// A turn lasts at least this many nanoseconds of work, and this share of the work so far: a
/// contender must fill the cache again each time.
constexpr double kLeastTurn = 2e6;
constexpr double kTurnShare = 0.05;
constexpr std::chrono::milliseconds kRelayInterval{20};

}  // namespace

Race::Lane::Lane(Race& owner, int number, double start, double least_work)
    : race(owner),
      id(number),
      monitor(owner.monitor_),
      work_done(start),
      earliest_claim(start + least_work),
      known_position(earliest_claim) {
  monitor.set_work_clock(this);
  if (id == 0) return;
  monitor.divert_progress([this](const Progress& progress) {
    const std::scoped_lock lock(race.mutex_);
    race.news_ = progress;
  });
}

bool Race::Lane::is_beaten() const {
  return position() > race.best_claim_.load(std::memory_order_relaxed) &&
         !(has_won && race.best_claim_ >= 0);
}

void Race::Lane::advance(double work) {
  work_done += work;
  if (has_won || position() < known_position + std::max(kLeastTurn, kTurnShare * known_position))
    return;
  std::unique_lock lock(race.mutex_);
  known_position = position();
  race.on_change();
  race.wait(*this, lock, [this] { return is_beaten() || race.has_turn(*this); });
}

void Race::Lane::claim() {
  if (has_won) return;
  std::unique_lock lock(race.mutex_);
  known_position = position();
  state = State::claiming;
  const double best = race.best_claim_;
  if (known_position < best || (known_position == best && id < race.leader_->id)) {
    race.best_claim_ = known_position;
    race.leader_ = this;
  }
  race.on_change();
  const auto is_behind = [this](const Lane& rival) {
    return rival.state != State::racing || rival.known_position > known_position;
  };
  race.wait(*this, lock,
            [&] { return race.leader_ != this || std::ranges::all_of(race.lanes_, is_behind); });
  if (race.leader_ != this) throw Halt{Status::interrupted};
  has_won = true;
  race.on_change();
}

bool Race::has_turn(const Lane& lane) const {
  const auto is_before = [&](const Lane& rival) {
    return rival.state == State::racing &&
           std::pair(rival.known_position, rival.id) < std::pair(lane.known_position, lane.id);
  };
  return std::ranges::count_if(lanes_, is_before) < cores_;
}

/// The first contender has one core, and the others share the rest.
void Race::on_change() {
  const auto is_racing = [](const Lane& lane) { return lane.state == State::racing; };
  const int serial = is_racing(lanes_.front()) ? 1 : 0;
  const int others = static_cast<int>(std::ranges::count_if(lanes_, is_racing)) - serial;
  for (Lane& lane : lanes_) {
    const int share = lane.id > 0 && others > 0 ? std::max((cores_ - serial) / others, 1) : 1;
    lane.cores = lane.has_won || lanes_.size() == 1 ? cores_ : share;
  }
  changed_.notify_all();
}

template <class Condition>
void Race::wait(const Lane& lane, std::unique_lock<std::mutex>& lock, const Condition& is_over) {
  if (lane.id > 0) return changed_.wait(lock, is_over);
  while (!changed_.wait_for(lock, kRelayInterval, is_over)) {
    if (!failure_ && monitor_.progress_due() && news_) {
      const Progress progress = *news_;
      lock.unlock();
      try {
        monitor_.relay(progress);
      } catch (...) {
        fail(std::current_exception());
      }
      lock.lock();
    }
  }
}

void Race::fail(std::exception_ptr failure) {
  const std::scoped_lock lock(mutex_);
  if (!failure_) failure_ = std::move(failure);
  best_claim_ = -1;  // That beats everyone.
  leader_ = nullptr;
  changed_.notify_all();
}

void Race::compete(Lane& lane, const Contender& contender) noexcept {
  own_lane_ = &lane;
  try {
    {
      std::unique_lock lock(mutex_);
      wait(lane, lock, [&] { return lane.is_beaten() || has_turn(lane); });
    }
    if (!lane.is_beaten() && contender(lane.monitor)) lane.claim();
  } catch (const Halt&) {
    // It has been beaten.
  } catch (...) {
    fail(std::current_exception());
  }
  own_lane_ = nullptr;
  const std::scoped_lock lock(mutex_);
  lane.state = State::out;
  on_change();
}

void Race::enter(Contender contender, double least_work) {
  const std::scoped_lock lock(mutex_);
  Lane& lane = lanes_.emplace_back(*this, static_cast<int>(lanes_.size()),
                                   lanes_.front().position(), least_work);
  try {
    lane.thread = std::thread([this, &lane, own = std::move(contender)] { compete(lane, own); });
  } catch (const std::system_error&) {
    lane.state = State::out;
  }
  on_change();
}

std::optional<int> Race::run(const Contender& first) {
  Lane& own = lanes_.emplace_back(*this, 0, 0, 0);
  own.cores = cores_;
  compete(own, first);
  if (lanes_.size() > 1 && !own.has_won) dismiss_idle_threads();
  {
    std::unique_lock lock(mutex_);
    wait(own, lock, [this] {
      return std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.state == State::out; });
    });
  }
  for (Lane& lane : lanes_) {
    if (lane.thread.joinable()) lane.thread.join();
  }
  if (failure_) std::rethrow_exception(failure_);
  if (leader_ == nullptr) return std::nullopt;
  monitor_.count_iterations(leader_->monitor.iterations() - monitor_.iterations());
  return leader_->id;
}

int Race::cores_of_this_thread() {
  return own_lane_ != nullptr ? own_lane_->cores.load(std::memory_order_relaxed) : INT_MAX;
}

}  // namespace infimum
