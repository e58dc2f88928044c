#include "infimum/sim_files.hpp"

namespace infimum {

Network read_network_to_fit(const std::filesystem::path& path, const SimOptions& options) {
  const auto on_width = [&options](std::int64_t width) {
    if (options.sparsity != 0 && options.lambda != 0)
      require_room_for_fit(width, options.memory_limit);
  };
  return read_network(path, {on_width});
}

}  // namespace infimum
