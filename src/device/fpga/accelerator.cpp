#include "device/fpga/accelerator.hpp"

namespace infimum::device {
namespace {

/// The protocol's own fields hold no more.
constexpr std::size_t kMostExtent = 4096;
constexpr std::size_t kIdentityWords = 10;
constexpr std::size_t kProgressWords = 4;
/// A poll holds the link for at most this long, so an abort or another solve's load has to wait.
constexpr Word kCyclesPerPoll = 1U << 14U;
constexpr Word kCyclesPerSharedPoll = 1U << 10U;

bool is_sane(const ChipShape& shape) {
  const NumberFormat& format = shape.format;
  return std::has_single_bit(shape.lanes) && shape.lanes <= 64 &&
         std::has_single_bit(shape.banks) && shape.banks <= shape.actors && shape.actors <= 256 &&
         shape.slots <= kMostExtent && shape.most_columns() <= kMostExtent &&
         (format.is_float ||
          (format.width <= 32 && format.fraction > 0 && format.fraction < format.width - 2));
}

Word place_of(Target target, std::size_t unit) {
  return static_cast<Word>(target) | static_cast<Word>(unit) << 8U;
}

}  // namespace

Load load_of(const Settings& settings) {
  const auto words = std::bit_cast<std::array<Word, sizeof(Settings) / sizeof(Word)>>(settings);
  return {Target::settings, 0, {words.begin(), words.end()}};
}

Accelerator::Accelerator(const ChannelUse& channel, Monitor& monitor)
    : use_(channel), channel_(*channel.shared()), monitor_(monitor), usage_{channel_.name} {
  if (!channel_.is_identified) {
    const Turn turn(channel_, monitor_, usage_, false);
    if (!channel_.is_identified) identify();
  }
  usage_.arithmetic = shape().format.name();
}

void Accelerator::identify() {
  Words w;
  {
    Exchange exchange(channel_, monitor_, usage_);
    exchange.post(Command::identify, std::array{kExtensions}, kIdentityWords + 1, &w, kBadArgument);
    exchange.finish();
    if (w.empty()) exchange.post(Command::identify, {}, kIdentityWords, &w);
    exchange.finish();
  }
  const NumberFormat format{w[0] != 0, static_cast<int>(w[1] & 255U),
                            static_cast<int>(w[2] & 255U)};
  channel_.shape = {format, w[3], w[4], w[5], w[6], w[7], w[8], w[9], w.size() > kIdentityWords};
  if (!is_sane(shape())) channel_.fail("describes a chip that cannot exist");
  if (board() != nullptr) stop_stray_run();
  channel_.is_identified = true;
}

/// A board keeps running when its host is killed.
void Accelerator::stop_stray_run() {
  for (Words progress; progress.empty() || progress[0] == static_cast<Word>(Outcome::running);) {
    monitor_.halt_if_expired();
    progress.clear();
    Exchange exchange(channel_, monitor_, usage_);
    exchange.post(Command::abort, {});
    exchange.post(Command::await, std::array{kCyclesPerPoll}, kProgressWords, &progress);
    exchange.finish();
  }
}

std::size_t Accelerator::entries_per_frame() const {
  return channel_.link->most_entries() / shape().lanes * shape().lanes;
}

void Accelerator::post(Exchange& exchange, std::span<const Load> loads, Word flags) {
  for (const Load& load : loads) {
    for (std::span<const Word> rest = load.entries; !rest.empty();) {
      if (const std::optional<Status> status = monitor_.expired()) {
        exchange.finish();
        throw Halt{*status};
      }
      const std::size_t size = std::min(entries_per_frame(), rest.size());
      Words payload{place_of(load.target, load.unit) | flags,
                    static_cast<Word>(load.offset + load.entries.size() - rest.size())};
      payload.insert(payload.end(), rest.data(), rest.data() + size);
      exchange.post(Command::load, payload);
      rest = rest.subspan(size);
    }
  }
}

void Accelerator::post(Exchange& exchange, const Reading& reading, Words& entries,
                       std::uint8_t excuse) {
  for (std::size_t done = 0; done < reading.count; done += entries_per_frame()) {
    const std::size_t size = std::min(entries_per_frame(), reading.count - done);
    const std::array request{place_of(reading.target, reading.unit),
                             static_cast<Word>(reading.offset + done), static_cast<Word>(size)};
    exchange.post(Command::read, request, size, &entries, excuse);
  }
}

void Accelerator::load(std::span<const Load> loads, bool to_spare_page) {
  Exchange exchange(channel_, monitor_, usage_);
  post(exchange, loads, to_spare_page ? kSparePage : 0);
  exchange.finish();
}

Words Accelerator::read(const Reading& reading) {
  Words entries;
  Exchange exchange(channel_, monitor_, usage_);
  post(exchange, reading, entries);
  exchange.finish();
  return entries;
}

RunState Accelerator::run(const Run& run, Turn* turn) {
  if (board() != nullptr && board()->has_memory_fault)
    channel_.fail("could not calibrate its memory; see infimum device test");
  RunState state{Outcome::running};
  {
    Exchange exchange(channel_, monitor_, usage_);
    post(exchange, run.loads, 0);
    exchange.post(Command::start, std::array{static_cast<Word>(run.task) | run.flags});
    poll(exchange, run, state);
  }
  if (turn != nullptr) turn->admit_next();
  try {
    for (std::optional<Stopwatch> since_abort; state.outcome == Outcome::running;) {
      if (monitor_.progress_due()) monitor_.report({.phase = "device"});
      Exchange exchange(channel_, monitor_, usage_);
      if (const std::optional<Status> status = monitor_.expired()) {
        if (!since_abort) since_abort.emplace();
        if (since_abort->seconds() > kGraceSeconds) throw Halt{*status};
        exchange.post(Command::abort, {});
      }
      poll(exchange, run, state);
    }
  } catch (...) {
    channel_.is_broken = true;  // The chip may still be running.
    throw;
  }
  if (state.outcome == Outcome::memory_fault) channel_.fail("reports a fault in its memory");
  return state;
}

void Accelerator::poll(Exchange& exchange, const Run& run, RunState& state) {
  const auto post_readings = [&](std::uint8_t excuse) {
    state.readings.assign(run.readings.size(), {});
    for (std::size_t k = 0; k < run.readings.size(); ++k)
      post(exchange, run.readings[k], state.readings[k], excuse);
  };
  Words words;
  if (shape().has_extensions) {
    // A chip that is still running refuses the readings, which costs less than a round trip.
    const Word cycles = channel_.users > 1 ? kCyclesPerSharedPoll : kCyclesPerPoll;
    exchange.post(Command::await, std::array{cycles}, kProgressWords, &words);
    post_readings(kBusy);
  } else {
    exchange.finish();
    channel_.link->pause();
    exchange.post(Command::progress, {}, kProgressWords, &words);
  }
  exchange.finish();
  if (words[0] >= kOutcomeNames.size()) channel_.fail("reports a state that does not exist");
  const std::int64_t cycles = std::int64_t{words[3] & 0xffffU} << 32 | words[2];
  monitor_.count_iterations(words[1] - state.steps);
  usage_.steps += words[1] - std::exchange(state.steps, words[1]);
  usage_.cycles += cycles - std::exchange(state.cycles, cycles);
  state.outcome = static_cast<Outcome>(words[0]);
  const bool is_running = state.outcome == Outcome::running;
  usage_.outcome = kOutcomeNames[is_running ? static_cast<Word>(Outcome::aborted) : words[0]];
  if (is_running) return;
  if (!shape().has_extensions) post_readings(0);
  exchange.finish();
  for (std::size_t k = 0; k < run.readings.size(); ++k) {
    if (state.readings[k].size() != run.readings[k].count) channel_.fail("refused a frame: busy");
  }
}

}  // namespace infimum::device
