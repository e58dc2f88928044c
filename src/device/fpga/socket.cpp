#include "device/fpga/socket.hpp"

#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>
#include <system_error>

namespace infimum::device {
namespace {

constexpr int kSocketFlags = SOCK_NONBLOCK | SOCK_CLOEXEC;
constexpr int kOn = 1;

[[noreturn]] void fail_with(int error) {
  throw std::system_error(error, std::generic_category());
}

bool is_passing(int error) {
  return error == EAGAIN || error == EINTR;
}

std::unique_ptr<addrinfo, void (*)(addrinfo*)> resolve(const std::string& host,
                                                       const std::string& port,
                                                       int type = SOCK_STREAM) {
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = type};
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found); error != 0) {
    throw std::system_error(ENXIO, std::generic_category(), gai_strerror(error));
  }
  return {found, freeaddrinfo};
}

}  // namespace

Socket::Socket(int descriptor) : descriptor_(descriptor) {
  if (descriptor < 0) fail_with(errno);
  setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &kOn, sizeof kOn);
}

Socket::~Socket() {
  if (descriptor_ >= 0) close(descriptor_);
}

Socket Socket::connect(const std::string& host, const std::string& port, Milliseconds timeout) {
  int error = ENXIO;
  const auto addresses = resolve(host, port);
  for (const addrinfo* address = addresses.get(); address != nullptr; address = address->ai_next) {
    const int descriptor = ::socket(address->ai_family, SOCK_STREAM | kSocketFlags, 0);
    if (descriptor < 0) continue;
    Socket socket(descriptor);
    error = ::connect(descriptor, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
    if (error == EINPROGRESS) {
      error = ETIMEDOUT;
      socklen_t size = sizeof error;
      if (socket.wait_for(POLLOUT, timeout))
        getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &size);
    }
    if (error == 0) return socket;
  }
  fail_with(error);
}

Socket Socket::listen(const std::string& address, int port) {
  const auto found = resolve(address, std::to_string(port));
  Socket socket(::socket(found->ai_family, SOCK_STREAM | kSocketFlags, 0));
  setsockopt(socket.descriptor_, SOL_SOCKET, SO_REUSEADDR, &kOn, sizeof kOn);
  if (bind(socket.descriptor_, found->ai_addr, found->ai_addrlen) != 0 ||
      ::listen(socket.descriptor_, SOMAXCONN) != 0) {
    fail_with(errno);
  }
  return socket;
}

Socket Socket::connect_udp(const std::string& host, const std::string& port) {
  const auto found = resolve(host, port, SOCK_DGRAM);
  const addrinfo* address = found.get();
  while (address->ai_family != AF_INET && address->ai_next != nullptr) address = address->ai_next;
  Socket socket(::socket(address->ai_family, SOCK_DGRAM | kSocketFlags, 0));
  if (::connect(socket.descriptor_, address->ai_addr, address->ai_addrlen) != 0) fail_with(errno);
  return socket;
}

Socket Socket::bind_udp(const std::string& address, int port) {
  const auto found = resolve(address, std::to_string(port), SOCK_DGRAM);
  Socket socket(::socket(found->ai_family, SOCK_DGRAM | kSocketFlags, 0));
  if (bind(socket.descriptor_, found->ai_addr, found->ai_addrlen) != 0) fail_with(errno);
  return socket;
}

int Peer::port() const {
  std::array<char, NI_MAXSERV> service{};
  getnameinfo(reinterpret_cast<const sockaddr*>(&address), size, nullptr, 0, service.data(),
              service.size(), NI_NUMERICSERV);
  return std::stoi(service.data());
}

int Socket::port() const {
  Peer own;
  if (getsockname(descriptor_, reinterpret_cast<sockaddr*>(&own.address), &own.size) != 0)
    fail_with(errno);
  return own.port();
}

std::string Socket::peer_address() const {
  Peer peer;
  if (getpeername(descriptor_, reinterpret_cast<sockaddr*>(&peer.address), &peer.size) != 0)
    fail_with(errno);
  return {reinterpret_cast<const char*>(&peer.address), peer.size};
}

std::optional<Socket> Socket::accept(Milliseconds timeout) const {
  if (!wait_for(POLLIN, timeout)) return std::nullopt;
  const int descriptor = accept4(descriptor_, nullptr, nullptr, kSocketFlags);
  return descriptor >= 0 ? std::optional(Socket(descriptor)) : std::nullopt;
}

void Socket::send(std::string_view bytes, Milliseconds timeout) const {
  while (!bytes.empty()) {
    const ssize_t sent = ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent >= 0) {
      bytes.remove_prefix(sent);
    } else if (!is_passing(errno)) {
      fail_with(errno);
    } else if (!wait_for(POLLOUT, timeout)) {
      fail_with(ETIMEDOUT);
    }
  }
}

void Socket::send_datagram(std::string_view bytes, const Peer* receiver) const {
  const auto* address =
      receiver != nullptr ? reinterpret_cast<const sockaddr*>(&receiver->address) : nullptr;
  const ssize_t sent = sendto(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL, address,
                              receiver != nullptr ? receiver->size : 0);
  if (sent < 0 && !is_passing(errno) && errno != ENOBUFS) fail_with(errno);
}

std::optional<std::string> Socket::receive(Milliseconds timeout, Peer* sender) const {
  if (!wait_for(POLLIN, timeout)) return std::nullopt;
  std::array<char, 4096> buffer{};
  Peer peer;
  const ssize_t size = recvfrom(descriptor_, buffer.data(), buffer.size(), 0,
                                reinterpret_cast<sockaddr*>(&peer.address), &peer.size);
  if (sender != nullptr) *sender = peer;
  if (size >= 0) return std::string(buffer.data(), size);
  if (!is_passing(errno)) fail_with(errno);
  return std::nullopt;
}

bool Socket::wait_for(short events, Milliseconds timeout) const {
  pollfd entry{descriptor_, events, 0};
  return poll(&entry, 1, static_cast<int>(timeout.count())) > 0;
}

}  // namespace infimum::device
