#include "device/fpga/accelerator.hpp"

#include <fmt/core.h>

#include <utility>

namespace infimum::device {
namespace {

/// A multiple of any number of lanes, as a bank takes whole words.
constexpr std::size_t kEntriesPerLoad = 448;
/// After a stop request, the time that the chip has to end its step and hand back its point.
constexpr double kGraceSeconds = 0.5;
/// The protocol's own fields hold no more.
constexpr std::size_t kMostExtent = 4096;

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

Accelerator::Accelerator(std::unique_ptr<Link> link, std::string name, Monitor& monitor)
    : link_(std::move(link)), monitor_(monitor), usage_{std::move(name)} {
  const Words w = ask(Command::identify, {}, 10);
  shape_ = {{w[0] != 0, static_cast<int>(w[1] & 255U), static_cast<int>(w[2] & 255U)},
            w[3],
            w[4],
            w[5],
            w[6],
            w[7],
            w[8],
            w[9]};
  if (!is_sane(shape_)) fail("describes a chip that cannot exist");
  usage_.arithmetic = shape_.format.name();
  unbooked_seconds_ = link_->opening_seconds + std::exchange(usage_.wait_seconds, 0);
}

void Accelerator::load(Target target, std::size_t unit, std::span<const Word> entries,
                       std::size_t offset) {
  for (std::size_t done = 0; done < entries.size(); done += kEntriesPerLoad) {
    monitor_.halt_if_expired();
    const auto part = entries.subspan(done, std::min(kEntriesPerLoad, entries.size() - done));
    Words payload{place_of(target, unit), static_cast<Word>(offset + done)};
    payload.insert(payload.end(), part.begin(), part.end());
    ask(Command::load, payload, 0);
  }
}

void Accelerator::configure(const Settings& settings) {
  load(Target::settings, 0,
       std::bit_cast<std::array<Word, sizeof(Settings) / sizeof(Word)>>(settings));
}

Words Accelerator::read(Target target, std::size_t unit, std::size_t count, std::size_t offset) {
  Words entries;
  while (entries.size() < count) {
    const std::size_t size = std::min(kMostPayloadWords, count - entries.size());
    const std::array request{place_of(target, unit), static_cast<Word>(offset + entries.size()),
                             static_cast<Word>(size)};
    const Words part = ask(Command::read, request, size);
    entries.insert(entries.end(), part.begin(), part.end());
  }
  return entries;
}

RunState Accelerator::run(Task task) {
  ask(Command::start, std::array{static_cast<Word>(task)}, 0);
  const DeviceUsage before = usage_;
  RunState state{Outcome::running};
  while (state.outcome == Outcome::running) {
    const Stopwatch clock;
    link_->pause();
    book_wait(clock);
    if (monitor_.expired()) ask(Command::abort, {}, 0);
    const Words words = ask(Command::progress, {}, 4);
    if (words[0] >= kOutcomeNames.size()) fail("reports a state that does not exist");
    monitor_.count_iterations(words[1] - state.steps);
    state = {static_cast<Outcome>(words[0]), words[1],
             std::int64_t{words[3] & 0xffffU} << 32 | words[2]};
    usage_.steps = before.steps + state.steps;
    usage_.cycles = before.cycles + state.cycles;
    usage_.outcome =
        kOutcomeNames[state.outcome == Outcome::running ? static_cast<Word>(Outcome::aborted)
                                                        : words[0]];
    if (monitor_.progress_due()) monitor_.report({.phase = "device"});
  }
  if (state.outcome == Outcome::memory_fault) fail("reports a fault in its memory");
  return state;
}

Words Accelerator::ask(Command command, std::span<const Word> payload, std::size_t reply_words) {
  const std::string request = make_frame(static_cast<std::uint8_t>(command), payload);
  const Stopwatch clock;
  link_->send(request);
  receive_until(kHeaderBytes);
  const auto status = static_cast<std::uint8_t>(received_[kFrameStart.size()]);
  if (!received_.starts_with(kFrameStart) || status >= kReplyNames.size()) {
    fail("does not speak version 1 of infimum's protocol");
  }
  if (status != 0) fail(fmt::format("refused a frame: {}", kReplyNames[status]));
  if (word_at(received_, 4) != reply_words * sizeof(Word)) fail("sent a reply of the wrong length");

  Words words(reply_words);
  receive_until(kHeaderBytes + (reply_words + 1) * sizeof(Word));
  book_wait(clock);
  if (command != Command::progress)
    usage_.link_bytes += std::ssize(request) + std::ssize(received_);
  for (std::size_t k = 0; k < reply_words; ++k)
    words[k] = word_at(received_, kHeaderBytes + k * sizeof(Word));
  if (std::exchange(received_, {}) != make_frame(status, words)) fail("sent a corrupt reply");
  return words;
}

void Accelerator::receive_until(std::size_t size) {
  while (received_.size() < size) {
    halt_after_grace();
    received_ += link_->receive();
  }
}

void Accelerator::book_wait(const Stopwatch& clock) {
  usage_.wait_seconds += clock.seconds() + std::exchange(unbooked_seconds_, 0);
}

void Accelerator::halt_after_grace() {
  const std::optional<Status> status = monitor_.expired();
  if (!status) return;
  if (!since_expiry_) since_expiry_.emplace();
  if (since_expiry_->seconds() > kGraceSeconds) throw Halt{*status};
}

void Accelerator::fail(std::string_view cause) const {
  throw DeviceError(fmt::format("the device {} {}", usage_.name, cause));
}

}  // namespace infimum::device
