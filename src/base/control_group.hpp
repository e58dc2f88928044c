#pragma once

#include <string>
#include <vector>

namespace infimum {

/// The limits that Linux control groups, version 1 or 2, put on this process, as in a container.
/// Each is the tightest of the group and its ancestors, and infinite if there is none.
class ControlGroup {
 public:
  explicit ControlGroup(const std::string& membership_file = "/proc/self/cgroup",
                        const std::string& mount = "/sys/fs/cgroup");

  /// Processor time per unit of wall time.
  [[nodiscard]] double cores() const;
  /// Bytes left under the limit. Idle file cache counts as left, since the kernel gives it back.
  [[nodiscard]] double memory_left() const;

 private:
  std::vector<std::string> folders_;
};

/// The number after the word `key` in a file of "key number" lines, or `otherwise`.
[[nodiscard]] double read_keyed_number(const std::string& path, const std::string& key,
                                       double otherwise);

}  // namespace infimum
