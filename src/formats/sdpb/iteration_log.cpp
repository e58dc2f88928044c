#include "formats/sdpb/iteration_log.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

constexpr std::string_view kLogEnd = "\n]";

}  // namespace

IterationLog::IterationLog(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / "iterations.json";
  std::error_code error;
  for (int number = 0; std::filesystem::exists(path, error); ++number) {
    const std::filesystem::path backup = folder / fmt::format("iterations.{}.json", number);
    if (!std::filesystem::exists(backup, error)) std::filesystem::rename(path, backup, error);
    if (error) throw InputError(path.string(), 0, "cannot rename: " + error.message());
  }
  file_.open(path, std::ios::binary);
  if (!(file_ << "[" << kLogEnd << std::flush)) throw InputError(path.string(), 0, "cannot write");
}

bool IterationLog::add(const SdpStep& step) {
  std::string text = fmt::format(
      "{}\n{{ \"iteration\":{}, \"total_time\": {:.3f}, \"iter_time\": {:.3f}",
      std::exchange(is_empty_, false) ? "" : ",", step.iteration, step.total_seconds, step.seconds);
  for (const auto& [name, value] : step.figures)
    text += fmt::format(", \"{}\": \"{}\"", name, value);
  file_.seekp(-std::ssize(kLogEnd), std::ios::cur);
  return static_cast<bool>(file_ << text + " }" + std::string(kLogEnd) << std::flush);
}

}  // namespace infimum::formats
