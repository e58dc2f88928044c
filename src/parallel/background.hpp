#pragma once

#include <functional>
#include <vector>

#include "base/monitor.hpp"

namespace infimum {

/// Work in a library that cannot be interrupted. It must own all that it touches.
using BackgroundTask = std::function<void(const StopToken&)>;

/// Runs the tasks on `threads` new threads, or with 0 on this one, and rethrows what they throw.
/// Meanwhile it reports `phase`. When the monitor expires it throws Halt at once: the tasks under
/// way are asked to stop, and are left to end by themselves.
void run_in_background(std::vector<BackgroundTask> tasks, int threads, Monitor& monitor,
                       std::string_view phase);

}  // namespace infimum
