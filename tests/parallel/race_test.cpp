#include "parallel/race.hpp"

#include <gtest/gtest.h>

#include <chrono>
#include <stdexcept>

namespace infimum {
namespace {

constexpr double kStepWork = 1e6;

/// Takes `steps` steps of equal work, each after a pause, unless it is beaten.
Race::Contender walker(int steps, int pause_microseconds, bool answers = true) {
  return [=](Monitor& monitor) {
    for (int step = 0; step < steps; ++step) {
      monitor.count_work(kStepWork);
      monitor.halt_if_expired();
      monitor.count_iteration();
      if (monitor.progress_due()) monitor.report({.phase = "walk"});
      std::this_thread::sleep_for(std::chrono::microseconds(pause_microseconds));
    }
    return answers;
  };
}

std::optional<int> winner_of(Monitor& monitor, int cores, const std::vector<Race::Contender>& all,
                             double least_work = 0) {
  Race race(monitor, cores);
  return race.run([&](Monitor& own) {
    for (const Race::Contender& rival : std::span(all).subspan(1)) race.enter(rival, least_work);
    return all.front()(own);
  });
}

TEST(Race, TheLeastWorkWinsHoweverSlowItIs) {
  for (const int cores : {1, 2, 3}) {
    for (int best = 0; best < 3; ++best) {
      std::vector<Race::Contender> all(3, walker(41, 0));
      all[best] = walker(40, 500);
      Monitor monitor;
      EXPECT_EQ(winner_of(monitor, cores, all), best);
      EXPECT_EQ(monitor.iterations(), 40);
    }
  }
}

TEST(Race, ATieGoesToTheFirstAndALeastWorkCounts) {
  for (const int cores : {1, 2}) {
    Monitor monitor;
    EXPECT_EQ(winner_of(monitor, cores, {walker(20, 300), walker(20, 0)}), 0);
    EXPECT_EQ(winner_of(monitor, cores, {walker(20, 300), walker(1, 0)}, 30 * kStepWork), 0);
  }
}

TEST(Race, OneThatRetiresLeavesTheCoresToTheRest) {
  Monitor monitor;
  const auto claimant = [](Monitor& own) {
    own.count_work(50 * kStepWork);
    own.claim_race();
    return Race::cores_of_this_thread() == 4;
  };
  bool had_all_cores = false;
  EXPECT_EQ(
      winner_of(monitor, 4,
                {walker(5, 0, false), [&](Monitor& own) { return had_all_cores = claimant(own); }}),
      1);
  EXPECT_TRUE(had_all_cores);
  EXPECT_EQ(winner_of(monitor, 1, {walker(5, 0, false), walker(9, 0, false)}), std::nullopt);
}

TEST(Race, ProgressAndFailuresReachTheCallingThread) {
  const std::thread::id caller = std::this_thread::get_id();
  const auto on_progress = [&](const Progress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    if (progress.phase == "walk") throw std::logic_error("from the callback");
  };
  Monitor listened({}, {nullptr, on_progress, 0});
  EXPECT_THROW((void)winner_of(listened, 2, {walker(0, 0, false), walker(1'000'000, 100)}),
               std::logic_error);
  Monitor monitor;
  const auto failing = [](Monitor&) -> bool { throw std::range_error("from a rival"); };
  EXPECT_THROW((void)winner_of(monitor, 1, {walker(1'000'000, 100), failing}), std::range_error);
}

}  // namespace
}  // namespace infimum
