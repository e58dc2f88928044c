#include "device/board/board_server.hpp"

#include <map>
#include <stdexcept>
#include <system_error>

#include "base/random.hpp"
#include "device/board/ethernet_host.hpp"

namespace infimum::device {
namespace {

using Packet = EthernetHost::Packet;

constexpr Milliseconds kBoardNap{50};
constexpr std::int64_t kCyclesBetweenLooks = 128;
/// More wait in the socket, which drops what it has no room for.
constexpr std::size_t kMostQueuedFrames = 16;

/// One direction of a bad network. It loses a share of the packets, doubles as many, and lets as
/// many fall behind later ones.
class LossyWire {
 public:
  LossyWire(double loss, std::uint64_t seed) : loss_(loss), random_(seed) {}

  [[nodiscard]] std::vector<Packet> pass(Packet packet) {
    std::vector<Packet> out;
    const bool releases = random_.below(2) == 0;
    if (random_.fraction() >= loss_) out.push_back(packet);
    if (releases) std::ranges::move(std::exchange(late_, {}), std::back_inserter(out));
    if (out.empty()) return out;
    if (random_.fraction() < loss_) late_.push_back(std::move(packet));
    if (random_.fraction() < loss_) {
      late_.push_back(std::move(out.front()));
      out.erase(out.begin());
    }
    return out;
  }

 private:
  double loss_;
  Random random_;
  std::vector<Packet> late_;
};

void run_to_rest(BoardSimulator& board, const StopToken& stop) {
  while (!stop.stop_requested() && board.run(kCyclesBetweenLooks)) {
  }
}

}  // namespace

void serve_board(const Socket& socket, BoardSimulator& board, double loss, const StopToken& stop,
                 const std::function<void()>& on_ready) {
  EthernetHost host(board);
  run_to_rest(board, stop);
  host.ask_address();
  run_to_rest(board, stop);
  if (stop.stop_requested()) return;
  if (!host.receive().empty() || !host.knows_board())
    throw std::logic_error("the simulated board does not answer ARP");
  on_ready();

  LossyWire inward(loss, 1);
  LossyWire outward(loss, 2);
  std::map<int, Peer> clients;
  for (bool is_running = false; !stop.stop_requested();) {
    Peer client;
    while (board.queued_frames() < kMostQueuedFrames) {
      const bool may_rest = !is_running && board.queued_frames() == 0;
      auto bytes = socket.receive(may_rest ? kBoardNap : Milliseconds(0), &client);
      if (!bytes) break;
      // A larger one would come in fragments, which the board cannot join.
      if (bytes->size() > EthernetHost::kMostUdpBytes) continue;
      clients[client.port()] = client;
      for (const Packet& packet :
           inward.pass({EthernetHost::kUdp, client.port(), std::move(*bytes)}))
        host.send(packet);
    }
    is_running = board.run(kCyclesBetweenLooks);
    for (Packet& answer : host.receive()) {
      for (const Packet& packet : outward.pass(std::move(answer))) {
        try {
          socket.send_datagram(packet.payload, &clients.at(packet.port));
        } catch (const std::system_error&) {
          // That client is out of reach, which the others need not suffer from.
        }
      }
    }
  }
}

}  // namespace infimum::device
