#include "report/summary.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "report/printable.hpp"

namespace infimum {
namespace {

using Json = nlohmann::ordered_json;

template <class Plain>
Json json_of(const Plain& value) {
  return value;
}

Json json_of(const std::vector<Summary::Record>& records) {
  Json list = Json::array();
  for (const Summary::Record& record : records) {
    Json& object = list.emplace_back(Json::object());
    for (const auto& member : record)
      std::visit([&](const auto& held) { object[std::string(member.first)] = held; },
                 member.second);
  }
  return list;
}

}  // namespace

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
  Json root = Json::object();
  for (const auto& [path, value] : fields_) {
    Json& slot = root[Json::json_pointer("/" + path)];
    std::visit([&slot](const auto& held) { slot = json_of(held); }, value);
  }
  return root.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) + '\n';
}

}  // namespace infimum
