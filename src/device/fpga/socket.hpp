#pragma once

#include <sys/socket.h>

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace infimum::device {

using Milliseconds = std::chrono::milliseconds;

struct Peer {
  sockaddr_storage address{};
  socklen_t size = sizeof address;

  [[nodiscard]] int port() const;
};

/// A TCP or UDP socket that never blocks for longer than it is told to. Failures throw
/// std::system_error.
class Socket {
 public:
  [[nodiscard]] static Socket connect(const std::string& host, const std::string& port,
                                      Milliseconds timeout);
  [[nodiscard]] static Socket listen(const std::string& address, int port);
  /// Takes datagrams from that host alone. It prefers an IPv4 address, as boards have no other.
  [[nodiscard]] static Socket connect_udp(const std::string& host, const std::string& port);
  [[nodiscard]] static Socket bind_udp(const std::string& address, int port);

  Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  Socket& operator=(Socket&&) = delete;
  ~Socket();

  [[nodiscard]] int port() const;
  /// The bytes of the other end's address, which all of its names share.
  [[nodiscard]] std::string peer_address() const;
  [[nodiscard]] std::optional<Socket> accept(Milliseconds timeout) const;
  void send(std::string_view bytes, Milliseconds timeout) const;
  /// Some bytes, or a datagram; no bytes if the peer has hung up; or none if it has stayed silent.
  [[nodiscard]] std::optional<std::string> receive(Milliseconds timeout,
                                                   Peer* sender = nullptr) const;
  /// A datagram that the system has no room for is lost, as it might be on its way.
  void send_datagram(std::string_view bytes, const Peer* receiver = nullptr) const;

 private:
  explicit Socket(int descriptor);
  [[nodiscard]] bool wait_for(short events, Milliseconds timeout) const;

  int descriptor_;
};

}  // namespace infimum::device
