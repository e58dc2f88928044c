#include "device/fpga/exchange.hpp"

#include <fmt/core.h>

namespace infimum::device {
namespace {

/// Enough to fill a board's window. A chip without the extensions gets one frame at a time.
constexpr std::size_t kMostPosted = 16;

}  // namespace

Exchange::Exchange(Channel& channel, const Monitor& monitor, DeviceUsage& usage)
    : lock_(channel.link_mutex), channel_(channel), monitor_(monitor), usage_(usage) {
  if (channel.link_failure) std::rethrow_exception(channel.link_failure);
  if (!channel.is_usable()) channel.fail("was given up by another solve that shared it");
}

Exchange::~Exchange() {
  if (!posted_.empty()) channel_.is_broken = true;
  usage_.wait_seconds += clock_.seconds();
  if (channel_.link->board() != nullptr)
    (usage_.board ? *usage_.board : usage_.board.emplace()) += channel_.link->take_usage();
}

void Exchange::post(Command command, std::span<const Word> payload, std::size_t reply_words,
                    Words* reply, std::uint8_t excuse) {
  collect_until(channel_.shape.has_extensions ? kMostPosted - 1 : 0);
  const std::string request = make_frame(static_cast<std::uint8_t>(command), payload);
  const bool is_poll = command == Command::progress || command == Command::await;
  posted_.push_back({is_poll ? 0 : request.size(), reply_words, reply, excuse});
  channel_.link->send(request, frame_bytes(reply_words));
}

void Exchange::collect_until(std::size_t pending) {
  for (; posted_.size() > pending; posted_.pop_front()) collect(posted_.front());
}

void Exchange::collect(const Posted& posted) {
  receive_until(kHeaderBytes);
  const auto status = static_cast<std::uint8_t>(received_[kFrameStart.size()]);
  if (!received_.starts_with(kFrameStart) || status >= kReplyNames.size())
    channel_.fail("does not speak version 1 of infimum's protocol");
  if (status != 0 && status != posted.excuse)
    channel_.fail(fmt::format("refused a frame: {}", kReplyNames[status]));
  Words words(status == 0 ? posted.reply_words : 0);
  if (word_at(received_, 4) != words.size() * sizeof(Word))
    channel_.fail("sent a reply of the wrong length");

  const std::size_t size = frame_bytes(words.size());
  receive_until(size);
  for (std::size_t k = 0; k < words.size(); ++k)
    words[k] = word_at(received_, kHeaderBytes + k * sizeof(Word));
  if (!received_.starts_with(make_frame(status, words)) ||
      (posted_.size() == 1 && received_.size() > size)) {
    channel_.fail("sent a corrupt reply");
  }
  received_.erase(0, size);
  if (posted.reply != nullptr)
    posted.reply->insert(posted.reply->end(), words.begin(), words.end());
  if (status == 0 && posted.counted_bytes > 0)
    usage_.link_bytes += static_cast<std::int64_t>(posted.counted_bytes + size);
}

void Exchange::receive_until(std::size_t size) {
  while (received_.size() < size) {
    if (const std::optional<Status> status = monitor_.expired()) {
      if (!since_expiry_) since_expiry_.emplace();
      if (since_expiry_->seconds() > kGraceSeconds) throw Halt{*status};
    }
    try {
      received_ += channel_.link->receive();
    } catch (const DeviceError&) {
      channel_.link_failure = std::current_exception();
      throw;
    }
  }
}

}  // namespace infimum::device
