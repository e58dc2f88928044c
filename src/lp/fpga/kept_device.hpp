// What a SimplexSolver keeps of an accelerator from one solve to the next.
#pragma once

#include "lp/fpga/fpga_form.hpp"

namespace infimum::lp {

/// A tableau that a solve has left on the chip.
class ResidentTableau {
 public:
  ResidentTableau(const SimplexState& state, FpgaForm own_form, device::TableauRun own_run);

  /// Whether it holds for the state's model, and a solve from `start` may go on from it: the matrix
  /// is the same, each variable has the same kind of bounds, and `start` is the last answer's
  /// basis.
  [[nodiscard]] bool suits(const SimplexState& state, const Basis& start) const;

  FpgaForm form;
  device::TableauRun run;
  /// Solves in a row for which the other form would have been better. The second one changes the
  /// form, or the first if no solve has yet shown what kind of edits there are.
  int misfits = 1;
  Basis answer;  ///< After the host's repairs, so it may not be the chip's.

 private:
  SparseMatrix matrix_;
  std::vector<int> bound_kinds_;
};

struct KeptDevice {
  std::shared_ptr<device::Channel> channel;
  /// A batch lends a channel that others use at the same time, and no tableau stays there.
  bool is_lent = false;
  bool was_open = false;  ///< The last solve found the channel open.
  std::optional<ResidentTableau> tableau;
};

/// To the first device of the list. `kept` may be null; if not, it keeps the channel.
[[nodiscard]] device::ChannelUse channel_for(const std::string& list, KeptDevice* kept);

}  // namespace infimum::lp
