// The interface of the HTTP module.
#pragma once

#include <functional>
#include <string>

namespace infimum::page {

/// Serves one page on loopback for as long as it lives.
class PageServer {
 public:
  virtual ~PageServer() = default;
  [[nodiscard]] virtual int port() const = 0;
};

}  // namespace infimum::page

/// `page` is called on the server's threads. Port 0 takes any that is free. The caller owns the
/// result, which is null if the port cannot be had.
extern "C" infimum::page::PageServer* infimum_serve_page(int port,
                                                         const std::function<std::string()>& page);
