#include "base/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <limits>

namespace infimum {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// The number at `position` in a file. A missing file, "max" and -1 all give `otherwise`.
double read_number(const std::string& path, double otherwise, int position = 0) {
  std::ifstream file(path);
  double number = -1;
  for (int i = 0; i <= position; ++i) file >> number;
  return file && number >= 0 ? number : otherwise;
}

}  // namespace

double read_keyed_number(const std::string& path, const std::string& key, double otherwise) {
  std::ifstream file(path);
  for (std::string word; file >> word;) {
    if (double number = 0; word == key && file >> number) return number;
  }
  return otherwise;
}

// A line is "id:controllers:path"; version 2 leaves the controllers empty.
ControlGroup::ControlGroup(const std::string& membership_file, const std::string& mount) {
  std::ifstream file(membership_file);
  for (std::string line; std::getline(file, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(":/");
    if (second == std::string::npos || second == first) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && controllers != "memory" && !controllers.starts_with("cpu"))
      continue;
    std::string root = mount + '/';
    root += controllers;
    std::string path = line.substr(second + 1);
    for (; path.size() > 1; path.resize(path.rfind('/'))) folders_.push_back(root + path);
    folders_.push_back(root);
  }
}

double ControlGroup::cores() const {
  double least = kUnlimited;
  for (const std::string& folder : folders_) {
    const auto read = [&](const char* name, double otherwise, int position = 0) {
      return read_number(folder + name, otherwise, position);
    };
    least = std::min({least, read("/cpu.max", kUnlimited) / read("/cpu.max", 1, 1),
                      read("/cpu.cfs_quota_us", kUnlimited) / read("/cpu.cfs_period_us", 1)});
  }
  return least;
}

double ControlGroup::memory_left() const {
  double least = kUnlimited;
  for (const std::string& folder : folders_) {
    const auto left = [&](const char* limit_file, const char* usage_file, const char* idle_key) {
      const double limit = read_number(folder + limit_file, kUnlimited);
      if (limit == kUnlimited) return limit;
      const double idle = read_keyed_number(folder + "/memory.stat", idle_key, 0);
      return std::max(limit - read_number(folder + usage_file, 0) + idle, 0.0);
    };
    least =
        std::min({least, left("/memory.max", "/memory.current", "inactive_file"),
                  left("/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_inactive_file")});
  }
  return least;
}

}  // namespace infimum
