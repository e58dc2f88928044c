#include "formats/sdpb/checkpoint_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/io/folders.hpp"
#include "formats/sdpb/checkpoint_file.hpp"
#include "formats/sdpb/solution_folder.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::formats {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kGenerationPrefix = "checkpoint_";

fs::path generation_path(const fs::path& folder, std::uint64_t generation) {
  return folder / fmt::format("{}{}.infimum", kGenerationPrefix, generation);
}

/// As rank 0 sees them, the newest first.
std::vector<std::uint64_t> generations_in(const fs::path& folder, const Cluster& cluster) {
  std::vector<std::uint64_t> generations;
  for (const fs::path& file : cluster.rank() == 0 ? files_in(folder) : std::vector<fs::path>()) {
    const std::string name = file.filename().string();
    if (!name.starts_with(kGenerationPrefix)) continue;
    std::uint64_t generation = 0;
    std::from_chars(name.data() + kGenerationPrefix.size(), name.data() + name.size(), generation);
    if (generation_path({}, generation) == name) generations.push_back(generation);
  }
  std::ranges::sort(generations, std::greater());
  const std::string leaders =
      gather_messages(cluster, {reinterpret_cast<const char*>(generations.data()),
                                generations.size() * sizeof(std::uint64_t)})
          .front();
  generations.resize(leaders.size() / sizeof(std::uint64_t));
  std::ranges::copy(leaders, reinterpret_cast<char*>(generations.data()));
  return generations;
}

}  // namespace

std::optional<LoadedCheckpoint> load_checkpoint(const fs::path& folder,
                                                const SampledProgram& program,
                                                const Cluster& cluster,
                                                const WarningHandler& warn) {
  const std::vector<std::uint64_t> generations = generations_in(folder, cluster);
  for (const std::uint64_t generation : generations) {
    LoadedCheckpoint loaded{.path = generation_path(folder, generation)};
    std::string damage;
    fail_together(cluster, [&] {
      try {
        loaded.point = read_checkpoint(loaded.path, program);
      } catch (const DamagedCheckpoint& damaged) {
        damage = damaged.cause;
      }
    });
    damage = std::ranges::max(gather_messages(cluster, damage));
    if (damage.empty()) return loaded;
    const std::string cause = "this checkpoint is damaged: " + damage;
    if (generation == generations.back()) {
      throw InputError(loaded.path.string(), 0,
                       cause + ". There is none before it; remove the folder to start afresh");
    }
    warn(fmt::format("{}: {}; going back to the one before", loaded.path.string(), cause));
  }

  std::optional<LoadedCheckpoint> loaded;
  fail_together(cluster, [&] {
    std::error_code error;
    if (fs::exists(folder / "x_0.txt", error) && fs::exists(folder / "X_matrix_0.txt", error)) {
      loaded = {read_text_point(folder, program, "xyXY"), folder};
    } else if (fs::exists(folder / "checkpoint.json", error)) {
      warn(folder.string() +
           ": SDPB's binary checkpoints cannot be read; have SDPB write a text checkpoint with "
           "--writeSolution=x,y,X,Y");
    }
  });
  return loaded;
}

fs::path save_checkpoint(const fs::path& folder, const SdpPoint& point,
                         std::span<const SdpShape> shapes, const fs::path& last_good,
                         const Cluster& cluster) {
  std::vector<std::uint64_t> older = generations_in(folder, cluster);
  fs::path path = generation_path(folder, older.empty() ? 1 : older.front() + 1);
  write_checkpoint(path, point, shapes, cluster);
  if (cluster.rank() != 0) return path;

  std::error_code ignored;
  const auto kept = std::ranges::find_if(older, [&](std::uint64_t generation) {
    return fs::equivalent(generation_path(folder, generation), last_good, ignored);
  });
  if (!older.empty()) older.erase(kept != older.end() ? kept : older.begin());
  for (const std::uint64_t generation : older)
    fs::remove(generation_path(folder, generation), ignored);
  // What a killed run was writing.
  for (const fs::path& file : files_in(folder)) {
    if (file.filename().string().starts_with(".infimum-") && file.extension() == ".tmp")
      fs::remove(file, ignored);
  }
  return path;
}

}  // namespace infimum::formats
