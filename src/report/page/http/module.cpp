// The only code that calls cpp-httplib, whose TLS library takes too long to load for every run.
#include <httplib.h>

#include <chrono>
#include <thread>

#include "report/page/page_server.hpp"

namespace infimum::page {
namespace {

constexpr const char* kLoopback = "127.0.0.1";
constexpr int kServerThreads = 4;
constexpr int kForbidden = 403;

/// A site whose own name resolves to loopback must not read the page.
bool names_loopback(const std::string& host) {
  const std::string name = host.substr(0, host.rfind(':'));
  return name == kLoopback || name == "localhost";
}

class HttpServer final : public PageServer {
 public:
  HttpServer(int port, const std::function<std::string()>& page) {
    server_.new_task_queue = [] { return new httplib::ThreadPool(kServerThreads); };
    // The default would share a port that is taken.
    server_.set_socket_options([](socket_t socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    // An idle connection must not hold up the end of the command.
    server_.set_keep_alive_max_count(1)
        .set_keep_alive_timeout(1)
        .set_read_timeout(1)
        .set_write_timeout(1);
    server_.set_payload_max_length(0);
    server_.Get("/", [page, responses = std::weak_ptr(responses_)](const httplib::Request& request,
                                                                   httplib::Response& response) {
      if (!names_loopback(request.get_header_value("Host"))) {
        response.status = kForbidden;
        return;
      }
      // From a provider it is not compressed, which would take the solve's time.
      const std::shared_ptr<const bool> pending = responses.lock();
      const std::string text = page();
      response.set_header("Cache-Control", "no-store");
      response.set_content_provider(
          text.size(), "text/html; charset=utf-8",
          [text, pending](std::size_t first, std::size_t size, httplib::DataSink& sink) {
            return first < text.size() &&
                   sink.write(text.data() + first, std::min(size, text.size() - first));
          });
    });
    port_ = port == 0                               ? server_.bind_to_any_port(kLoopback)
            : server_.bind_to_port(kLoopback, port) ? port
                                                    : -1;
    if (port_ < 0) return;
    thread_ = std::thread([this] { server_.listen_after_bind(); });
    while (!server_.is_running()) std::this_thread::yield();  // Until then, stop() would be lost.
  }
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer() override {
    // stop() would cut off a page that is being sent, and that is most likely the finished one.
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(1);
    while (responses_.use_count() > 1 && std::chrono::steady_clock::now() < deadline) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    server_.stop();
    if (thread_.joinable()) thread_.join();
  }

  [[nodiscard]] int port() const override { return port_; }

 private:
  /// Each response holds a share until it has been sent.
  std::shared_ptr<const bool> responses_ = std::make_shared<bool>();
  httplib::Server server_;
  int port_ = -1;
  std::thread thread_;
};

}  // namespace
}  // namespace infimum::page

infimum::page::PageServer* infimum_serve_page(int port, const std::function<std::string()>& page) {
  auto server = std::make_unique<infimum::page::HttpServer>(port, page);
  return server->port() < 0 ? nullptr : server.release();
}
