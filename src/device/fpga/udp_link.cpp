#include "device/fpga/udp_link.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <system_error>

namespace infimum::device {
namespace {

using DatagramKind = Datagram::Kind;

constexpr double kFirstTimeout = 0.05;
constexpr double kLeastTimeout = 0.002;
constexpr double kMostTimeout = 0.25;
constexpr double kLongestLook = 0.05;
/// A session whose host has sent nothing for this long may be replaced.
constexpr double kLeaseSeconds = 3;
/// A close has no reply to wait for, and without it the next host waits for the lease.
constexpr int kCloseCopies = 3;

}  // namespace

UdpLink::UdpLink(std::string name, Socket socket)
    : name_(std::move(name)),
      socket_(std::move(socket)),
      process_(getpid()),
      session_(std::random_device()() | 1U),
      mean_seconds_(kFirstTimeout / 2),
      timeout_seconds_(kFirstTimeout) {}

UdpLink::~UdpLink() {
  if (!status_ || getpid() != process_) return;
  try {
    for (int copy = 0; copy < kCloseCopies; ++copy)
      socket_.send_datagram(encode_datagram({DatagramKind::close, session_}));
  } catch (const std::exception&) {
    // The board is gone, and so is the session.
  }
}

void UdpLink::send(std::string_view frame, std::size_t reply_bytes) {
  if (requests_.empty()) since_progress_ = {};
  if (requests_.empty() || requests_.back().transmissions > 0 ||
      requests_.back().frames.size() + frame.size() > kMostDatagramPayload ||
      requests_.back().reply_bytes + reply_bytes > kMostDatagramPayload) {
    requests_.emplace_back();
  }
  requests_.back().frames += frame;
  requests_.back().reply_bytes += reply_bytes;
}

std::string UdpLink::receive() {
  try {
    transmit_due();
    const double left = timeout_seconds_ - since_transmission_.value_or(Stopwatch()).seconds();
    const Milliseconds look(std::lround(std::ceil(1e3 * std::clamp(left, 0.0, kLongestLook))));
    if (const auto bytes = socket_.receive(look)) {
      if (const auto datagram = decode_datagram(*bytes)) take(*datagram);
    }
  } catch (const std::system_error& error) {
    throw DeviceError(fmt::format("cannot reach the device {}: {}", name_, error.what()));
  }
  std::string replies;
  for (; !requests_.empty() && requests_.front().answer; ++first_number_) {
    replies += *requests_.front().answer;
    requests_.pop_front();
  }
  if (since_progress_.seconds() > kAnswerPatience.count()) give_up();
  return replies;
}

BoardUsage UdpLink::take_usage() {
  usage_.megahertz = status_ ? status_->hertz / 1e6 : 0;
  return std::exchange(usage_, {});
}

void UdpLink::transmit_due() {
  const bool is_late = since_transmission_ && since_transmission_->seconds() >= timeout_seconds_;
  if (is_late) timeout_seconds_ = std::min(2 * timeout_seconds_, kMostTimeout);
  if (!is_open_) {
    if (since_transmission_ && !is_late) return;
    socket_.send_datagram(
        encode_datagram(may_open() ? Datagram{DatagramKind::open, session_, status_->session}
                                   : Datagram{DatagramKind::hello, session_}));
    since_transmission_.emplace();
    return;
  }
  if (requests_.empty()) return;
  // The board answers in order, so only the oldest request can be overdue.
  if (requests_.front().transmissions == 0) ++usage_.round_trips;
  if (requests_.front().transmissions == 0 || is_late) {
    transmit(0);
    since_transmission_.emplace();
  }
  for (std::size_t k = 1; k < std::min(kWindow, requests_.size()); ++k) {
    if (requests_[k].transmissions == 0) transmit(k);
  }
}

void UdpLink::transmit(std::size_t position) {
  Request& request = requests_[position];
  ++(request.transmissions++ == 0 ? usage_.datagrams : usage_.repeats);
  socket_.send_datagram(encode_datagram({.kind = DatagramKind::request,
                                         .session = session_,
                                         .number = first_number_ + static_cast<Word>(position),
                                         .payload = request.frames}));
}

void UdpLink::take(const Datagram& datagram) {
  if (datagram.session != session_) return;
  if (datagram.kind == DatagramKind::refusal) {
    throw DeviceError(
        fmt::format("the device {} has been reset, or taken over by another program", name_));
  }
  if (datagram.kind == DatagramKind::answer) {
    take_answer(datagram);
  } else if (const auto status = decode_status(datagram.payload); status && !is_open_) {
    take_status(*status, datagram.cycles);
  }
}

void UdpLink::take_status(const BoardStatus& status, Word cycles) {
  const bool is_news = !status_ || status.session != status_->session ||
                       status.next_request != status_->next_request ||
                       status.is_open != status_->is_open;
  if (is_news) owner_silence_ = {};
  status_ = status;
  cycles_ = cycles;
  is_open_ = status.is_open && status.session == session_;
  if (is_open_) note_progress(false);
  if (is_news && may_open()) since_transmission_.reset();
}

void UdpLink::take_answer(const Datagram& answer) {
  const Word position = answer.number - first_number_;
  if (position >= requests_.size()) return;
  Request& request = requests_[position];
  if (request.transmissions == 0 || request.answer) return;
  request.answer = answer.payload;
  if (const auto cycles = static_cast<std::int32_t>(answer.cycles - cycles_); cycles > 0) {
    usage_.busy_cycles += cycles;
    cycles_ = answer.cycles;
  }
  note_progress(position == 0 && request.transmissions == 1);
  // All before it have run, so their answers are lost or late.
  for (std::size_t k = 0; k < position; ++k) {
    if (!requests_[k].answer && requests_[k].transmissions == 1) transmit(k);
  }
}

/// A repeated request is not timed, as nobody knows which copy was answered.
void UdpLink::note_progress(bool is_timed) {
  if (is_timed) {
    const double error = since_progress_.seconds() - mean_seconds_;
    mean_seconds_ += error / 8;
    deviation_seconds_ += (std::abs(error) - deviation_seconds_) / 4;
    timeout_seconds_ =
        std::clamp(2 * mean_seconds_ + 4 * deviation_seconds_, kLeastTimeout, kMostTimeout);
  }
  since_progress_ = {};
  since_transmission_.emplace();
}

bool UdpLink::may_open() const {
  return status_ && status_->has_started &&
         (!status_->is_open || owner_silence_.seconds() > kLeaseSeconds);
}

void UdpLink::give_up() const {
  const auto seconds = kAnswerPatience.count();
  if (is_open_)
    throw DeviceError(
        fmt::format("the device {} has stalled: no answer for {} seconds", name_, seconds));
  if (!status_) {
    throw DeviceError(fmt::format(
        "the device {} does not answer: check that the board is on and has its bitstream, and "
        "that it has this address on a gigabit port of your subnet",
        name_));
  }
  throw DeviceError(fmt::format(
      "the device {} {}", name_,
      status_->has_started ? "is in use by another program" : "has not started its memory"));
}

}  // namespace infimum::device
