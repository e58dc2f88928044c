#include "device/fpga/admm_chips.hpp"

#include <fmt/core.h>

#include <future>

#include "infimum/error.hpp"

namespace infimum::device {

AdmmChips::AdmmChips(const std::string& list, Monitor& monitor) : name_(list), monitor_(monitor) {
  const Stopwatch clock;
  const std::vector<std::string> names = split_devices(list);
  for (const std::string& name : names) {
    const ChipShape& shape = chips_.emplace_back(name, monitor, names.size() == 1).chip.shape();
    if (names.size() > 1 && !shape.has_extensions)
      throw InputError(fmt::format("the device {} is too old to share a problem", name));
    if (shape.format.name() != format().name()) {
      throw InputError(fmt::format(
          "devices that share a problem must compute alike, but {} has {} and {} has {}", names[0],
          format().name(), name, shape.format.name()));
    }
  }
  wait_seconds_ = clock.seconds();
}

std::vector<std::size_t> AdmmChips::shares(std::size_t rows, std::size_t cols) const {
  std::vector<std::size_t> rooms;
  std::size_t most_rows = 0;
  std::size_t room = 0;
  for (const Member& member : chips_) {
    room += rooms.emplace_back(most_admm_columns(rows, member.chip.shape()));
    const std::size_t own = member.chip.shape().most_columns();
    most_rows = most_rows == 0 ? own : std::min(most_rows, own);
  }
  if (rows > most_rows) {
    throw InputError(fmt::format(
        "A is too large for the device: it has {} rows, and the limit is {}", rows, most_rows));
  }
  if (cols > room) {
    throw InputError(fmt::format(
        "A is too large for the device: it is {} x {}, and there is room for {} columns; "
        "more chips would share them",
        rows, cols, room));
  }
  std::vector<std::size_t> starts{0};
  for (std::size_t k = 0; k < rooms.size() && starts.back() < cols; ++k) {
    const std::size_t left = cols - starts.back();
    const std::size_t even = (left + rooms.size() - k - 1) / (rooms.size() - k);
    room -= rooms[k];
    starts.push_back(starts.back() +
                     std::min(rooms[k], std::max(even, left - std::min(left, room))));
  }
  return starts;
}

AdmmRun AdmmChips::run(const AdmmImage& image, const Settings& settings) {
  const std::vector<std::size_t> starts = shares(image.b.size(), image.s.size());
  for (std::size_t k = 0; k + 1 < starts.size(); ++k) {
    ++chips_[k].chip.usage().loads;
    chips_[k].chip.usage().is_streamed = true;
  }
  return chips_.size() == 1 ? run_alone(image, settings) : run_shared(image, settings, starts);
}

/// Calls work(0) to work(count - 1) at the same time. They only wait, so they need no cores.
template <class Work>
void AdmmChips::on_each(std::size_t count, const Work& work) {
  const Stopwatch clock;
  std::vector<std::future<void>> others;
  for (std::size_t k = 1; k < count; ++k) others.push_back(std::async(std::launch::async, work, k));
  work(0);
  for (std::future<void>& other : others) other.get();
  wait_seconds_ += clock.seconds();
}

AdmmRun AdmmChips::run_alone(const AdmmImage& image, const Settings& settings) {
  Accelerator& chip = chips_.front().chip;
  const Run run{Task::admm,
                admm_loads(image, settings, chip.shape()),
                {reading_of(AdmmVector::s, image.s.size(), chip.shape()),
                 reading_of(AdmmVector::g, image.b.size(), chip.shape())}};
  RunState state;
  on_each(1, [&](std::size_t) {
    Turn turn = chip.take_turn();
    turn.take_core();
    state = chip.run(run);
  });
  return {state.outcome, state.steps, {std::move(state.readings[0]), std::move(state.readings[1])}};
}

AdmmRun AdmmChips::run_shared(const AdmmImage& image, const Settings& settings,
                              const std::vector<std::size_t>& starts) {
  const std::size_t count = starts.size() - 1;
  const std::size_t rows = image.b.size();
  std::vector<Turn> turns;
  std::vector<std::vector<Load>> loads;
  for (std::size_t k = 0; k < count; ++k) {
    turns.emplace_back(chips_[k].chip.take_turn()).take_core();
    loads.push_back(admm_share_loads(image, starts[k], starts[k + 1] - starts[k], settings,
                                     chips_[k].chip.shape()));
  }
  shared_outcome_ = Outcome::aborted;
  on_each(count, [&](std::size_t k) { chips_[k].chip.load(std::exchange(loads[k], {})); });

  AdmmRun result{Outcome::limit};
  std::vector<RunState> states(count);
  for (Words g = image.b; result.outcome == Outcome::limit && result.steps < settings.step_limit &&
                          !monitor_.expired();) {
    result.point.g = g;
    on_each(count, [&](std::size_t k) {
      Accelerator& chip = chips_[k].chip;
      states[k] = chip.run({Task::admm_share,
                            {load_of(AdmmVector::g, g, chip.shape())},
                            {reading_of(AdmmVector::g, rows, chip.shape())}});
    });
    for (std::size_t i = 0; i < rows; ++i) {
      double sum = format().decode(image.b[i]);
      for (const RunState& state : states) sum += format().decode(state.readings[0][i]);
      g[i] = format().encode(sum);
    }
    const auto count_of = [&](Outcome outcome) {
      return static_cast<std::size_t>(std::ranges::count(states, outcome, &RunState::outcome));
    };
    if (count_of(Outcome::optimal) == count) result.outcome = Outcome::optimal;
    if (count_of(Outcome::overflow) > 0) result.outcome = Outcome::overflow;
    ++result.steps;
    monitor_.count_iteration();
    if (monitor_.progress_due()) monitor_.report({.phase = "device"});
  }
  if (result.outcome == Outcome::limit && monitor_.expired()) result.outcome = Outcome::aborted;
  shared_outcome_ = result.outcome;

  std::vector<Words> parts(count);
  on_each(count, [&](std::size_t k) {
    Accelerator& chip = chips_[k].chip;
    parts[k] = chip.read(reading_of(AdmmVector::s, starts[k + 1] - starts[k], chip.shape()));
  });
  for (const Words& part : parts)
    result.point.s.insert(result.point.s.end(), part.begin(), part.end());
  return result;
}

DeviceUsage AdmmChips::take_usage() {
  DeviceUsage total{name_, format().name(), chips_.front().chip.usage().outcome};
  for (Member& member : chips_) {
    const DeviceUsage own = std::exchange(member.chip.usage(), {});
    total.cycles = std::max(total.cycles, own.cycles);
    total.steps = std::max(total.steps, own.steps);
    total.loads += own.loads;
    total.is_streamed |= own.is_streamed;
    total.link_bytes += own.link_bytes;
    if (!own.board) continue;
    const BoardUsage before = total.board.value_or(BoardUsage{});
    if (own.board->busy_cycles >= before.busy_cycles) total.board = own.board;
    total.board->datagrams = before.datagrams + own.board->datagrams;
    total.board->repeats = before.repeats + own.board->repeats;
  }
  if (const auto outcome = std::exchange(shared_outcome_, {}))
    total.outcome = kOutcomeNames[static_cast<Word>(*outcome)];
  total.wait_seconds = std::exchange(wait_seconds_, 0);
  return total;
}

}  // namespace infimum::device
