#include "report/summary.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "report/printable.hpp"

namespace infimum {

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Summary::Summary(std::string_view status, std::string_view method, std::int64_t iterations,
                 double seconds) {
  add_line("Status", status);
  add_field("status", std::string(status));
  add_field("method", std::string(method));
  add_field("iterations", iterations);
  add_field("seconds", seconds);
}

void Summary::add_line(std::string_view label, std::string_view text) {
  lines_.emplace_back(label, text);
}

std::string Summary::text() const {
  std::string text;
  for (const auto& [label, line] : lines_)
    text += fmt::format("{:<11}{}\n", label, printable(line));
  return text;
}

void Summary::add_field(std::string_view path, Value value) {
  const double* number = std::get_if<double>(&value);
  if (number != nullptr && !std::isfinite(*number)) return;
  fields_.emplace_back(path, std::move(value));
}

std::string Summary::json() const {
  using Json = nlohmann::ordered_json;
  Json root = Json::object();
  for (const auto& [path, value] : fields_) {
    Json& slot = root[Json::json_pointer("/" + path)];
    std::visit([&slot](const auto& held) { slot = held; }, value);
  }
  return root.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) + '\n';
}

}  // namespace infimum
