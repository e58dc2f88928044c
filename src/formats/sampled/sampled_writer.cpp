#include "formats/sampled/sampled_writer.hpp"

#include <fmt/core.h>

#include "bigfloat/dense/view.hpp"
#include "bigfloat/number/decimal.hpp"
#include "formats/io/json_text.hpp"
#include "formats/sampled/pmp_info.hpp"
#include "formats/sampled/sampled_folder.hpp"
#include "formats/sdpb/root_file.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::formats {
namespace {

namespace fs = std::filesystem;
using bigfloat::View;

/// Whether pmp2sdp, or a solver that read its output, leaves a file of this name.
bool is_sampled_file(const std::string& name) {
  const auto is_numbered = [&name](std::string_view start, std::string_view end) {
    return name.starts_with(start) && name.ends_with(end) &&
           name.find_first_not_of("0123456789", start.size()) == name.size() - end.size();
  };
  return name == kControlFile || name == kObjectivesFile || name == kNormalizationFile ||
         name == kPmpInfoFile || name == "block_timings" || is_numbered("block_info_", ".json") ||
         is_numbered("block_data_", ".json") || is_numbered("block_data_", ".bin") ||
         (name.starts_with(".infimum-") && name.ends_with(".tmp"));
}

/// control.json comes first, as a folder counts as whole while it has that.
std::vector<fs::path> sampled_files_in(const fs::path& folder) {
  std::vector<fs::path> files = files_in(folder);
  std::erase_if(files, [](const fs::path& file) { return !is_sampled_file(file.filename()); });
  std::ranges::sort(files);
  std::stable_partition(files.begin(), files.end(),
                        [](const fs::path& file) { return file.filename() == kControlFile; });
  return files;
}

/// Removes the folder too, if that leaves it empty and it is not to be kept.
void clear_sampled(const fs::path& folder, bool keeps_folder) {
  for (const fs::path& file : sampled_files_in(folder)) remove_file(file);
  std::error_code ignored;
  if (!keeps_folder && fs::is_directory(folder, ignored)) fs::remove(folder, ignored);
}

void move_file(const fs::path& from, const fs::path& to) {
  std::error_code error;
  fs::rename(from, to, error);
  if (error == std::errc::cross_device_link && fs::copy_file(from, to, error)) remove_file(from);
  if (error) throw InputError(to.string(), 0, "cannot write: " + error.message());
}

std::string json_row(const View& row) {
  Decimals decimals;
  for (Index j = 0; j < row.cols; ++j)
    decimals.push_back(bigfloat::to_decimal(row.at(0, j), row.precision));
  return json_list(decimals);
}

void write_text(const fs::path& path, std::string_view text) {
  OutputFile file(path);
  file << text;
  file.commit();
}

void write_block(const fs::path& folder, Index number, const SdpShape& shape,
                 const SampledBlock& block, const StopToken* stop) {
  write_text(
      folder / fmt::format("block_info_{}.json", number),
      fmt::format("{{\n  \"dim\": {},\n  \"num_points\": {}\n}}\n", shape.order, shape.points));
  OutputFile file(folder / fmt::format("block_data_{}.json", number));
  const auto add_matrix = [&](std::string_view key, const View& matrix, std::string_view after) {
    file << fmt::format("  \"{}\": [", key);
    for (Index i = 0; i < matrix.rows; ++i) {
      if (stop != nullptr && stop->stop_requested()) throw Interrupted();
      file << (i > 0 ? ",\n    " : "\n    ") << json_row(matrix.row_range(i, 1));
    }
    file << "]" << after;
  };
  file << "{\n";
  add_matrix("bilinear_bases_even", block.bases[0], ",\n");
  add_matrix("bilinear_bases_odd", block.bases[1], ",\n");
  file << "  \"c\": " << json_row(View(block.c).transposed()) << ",\n";
  add_matrix("B", block.b, "\n}\n");
  file.commit();
}

void write_head(const fs::path& folder, const SampledProgram& program, std::string_view command) {
  const View objective = View(program.objective).transposed();
  write_text(folder / kObjectivesFile,
             fmt::format("{{\n  \"constant\": \"{}\",\n  \"b\": {}\n}}\n",
                         program.objective.to_string(0, 0),
                         json_row(objective.col_range(1, program.variables()))));
  if (program.normalization.rows() > 0) {
    write_text(folder / kNormalizationFile,
               fmt::format("{{\n  \"normalization\": {}\n}}\n",
                           json_row(View(program.normalization).transposed())));
  }
  write_text(folder / kControlFile,
             fmt::format("{{\n  \"num_blocks\": {},\n  \"command\": {}\n}}\n",
                         program.shapes.size(), json_string(command)));
}

bool has_control_file(const fs::path& path) {
  try {
    return SampledFolder(path).count_blocks() > 0;
  } catch (const InputError&) {
    return false;
  }
}

bool loses_only_a_program(const fs::path& output, bool is_zip) {
  std::error_code error;
  if (fs::is_directory(output, error)) {
    const std::vector<fs::path> parts = sampled_files_in(output);
    if (is_zip && files_in(output).size() > parts.size()) return false;
    // Without a program's control.json, a name such as objectives.json may be anybody's.
    return parts.empty() || has_control_file(output) || parts == std::vector{output / kPmpInfoFile};
  }
  if (!fs::is_regular_file(output, error)) return false;
  return fs::is_empty(output, error) ||
         (has_control_file(output) &&
          std::ranges::all_of(ZipReader(output, "a zip archive").files(), is_sampled_file));
}

void move_into_place(const fs::path& built, const ConversionFiles& files) {
  const fs::path output = without_last_slash(files.output);
  std::error_code ignored;
  const bool is_file = fs::is_regular_file(output, ignored);
  if ((is_file || !sampled_files_in(output).empty()) && files.on_warning)
    files.on_warning(output.string() + ": the program that was here is replaced");
  const std::vector<fs::path> parts = sampled_files_in(built);
  if (files.is_zip) {
    if (!is_file) clear_sampled(output, false);
    return write_zip(output, parts);
  }
  is_file ? remove_file(output) : clear_sampled(output, true);
  make_folder(output);
  for (auto part = parts.rbegin(); part != parts.rend(); ++part)
    move_file(*part, output / part->filename());
}

}  // namespace

void require_place_for_sampled(const ConversionFiles& files, const Cluster& cluster) {
  fail_together(cluster, [&] {
    if (files.output.empty()) throw InputError("the sampled program needs a name");
    const fs::path output = without_last_slash(files.output);
    std::error_code error;
    if (cluster.rank() != 0 || !fs::exists(output, error)) return;
    if (loses_only_a_program(output, files.is_zip)) return;
    throw InputError(output.string(), 0,
                     "this holds something other than a sampled program; remove it, or choose "
                     "another output");
  });
}

void write_sampled(const ConversionFiles& files, const SampledProgram& program,
                   const SdpOptions& options, const StopToken* stop) {
  const Cluster& cluster = options.ranks();
  const fs::path built = without_last_slash(files.output) += "_temp";
  const auto on_root = [&](const std::function<void()>& work) {
    fail_together(cluster, [&] {
      if (cluster.rank() == 0) work();
    });
  };
  on_root([&] {
    clear_sampled(built, true);
    make_folder(built);
  });
  try {
    fail_together(cluster, [&] {
      std::vector<Index> numbers;
      for (const auto& [number, block] : program.blocks) numbers.push_back(number);
      TaskPool(options.threads).run(static_cast<Index>(numbers.size()), kAmpleFlops, [&](Index k) {
        const Index number = numbers[k];
        write_block(built, number, program.shapes[number], program.blocks.at(number), stop);
      });
    });
    write_pmp_info(built / kPmpInfoFile, program.samplings, std::ssize(program.shapes), cluster);
    on_root([&] {
      write_head(built, program, files.command);
      move_into_place(built, files);
    });
  } catch (const std::exception&) {
    if (cluster.rank() == 0) clear_sampled(built, false);
    throw;
  }
  on_root([&] { clear_sampled(built, false); });
}

}  // namespace infimum::formats
