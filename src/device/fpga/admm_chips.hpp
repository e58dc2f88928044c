#pragma once

#include "device/fpga/admm_image.hpp"

namespace infimum::device {

struct AdmmRun {
  Outcome outcome = Outcome::idle;
  std::int64_t steps = 0;
  AdmmPoint point;
};

/// ADMM on one chip, or on several that each hold a share of the columns of W. With
/// W = [W₁ W₂ …], the only step that needs them all is g = b - Σ Wₖvₖ. So in each iteration every
/// chip gets g, advances its own part of s, and returns its term of the next g.
class AdmmChips {
 public:
  /// `list` names the chips. Throws InputError if they cannot work together.
  AdmmChips(const std::string& list, Monitor& monitor);

  [[nodiscard]] const NumberFormat& format() const { return chips_.front().chip.shape().format; }
  /// Throws InputError unless the chips have room for a matrix of this shape.
  void require_room(std::size_t rows, std::size_t cols) const {
    static_cast<void>(shares(rows, cols));
  }
  /// The image's s must be zero.
  [[nodiscard]] AdmmRun run(const AdmmImage& image, const Settings& settings);
  /// Since the last call. The chips work at the same time, so the cycles are the busiest one's.
  [[nodiscard]] DeviceUsage take_usage();

 private:
  /// Among several, a chip has a thread, and so a monitor, of its own.
  struct Member {
    Member(const std::string& name, Monitor& parent, bool is_alone)
        : branch(parent.branch()), chip(open_channel(name), is_alone ? parent : branch) {}

    Monitor branch;
    Accelerator chip;
  };

  /// The first column of each chip that gets any, and then the number of columns.
  [[nodiscard]] std::vector<std::size_t> shares(std::size_t rows, std::size_t cols) const;
  AdmmRun run_alone(const AdmmImage& image, const Settings& settings);
  AdmmRun run_shared(const AdmmImage& image, const Settings& settings,
                     const std::vector<std::size_t>& starts);
  template <class Work>
  void on_each(std::size_t count, const Work& work);

  std::string name_;
  Monitor& monitor_;
  std::deque<Member> chips_;
  double wait_seconds_ = 0;
  std::optional<Outcome> shared_outcome_;
};

}  // namespace infimum::device
