#include "cli/files.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "formats/array/array_source.hpp"
#include "formats/io/output_file.hpp"
#include "formats/io/standard_stream.hpp"
#include "infimum/error.hpp"
#include "infimum/lp_files.hpp"
#include "lp/model/conditions.hpp"
#include "report/lp_summary.hpp"

namespace infimum::cli {
namespace {

namespace fs = std::filesystem;

/// True also for two names of a file that does not exist yet.
bool same_file(const fs::path& first, const fs::path& second) {
  std::error_code error;
  if (fs::exists(first, error)) return fs::equivalent(first, second, error);
  const fs::path resolved = fs::weakly_canonical(fs::absolute(first), error);
  return !error && resolved == fs::weakly_canonical(fs::absolute(second), error);
}

/// Standard input or output can be one of the named files only if the shell has redirected it.
bool would_overwrite(const fs::path& output, const fs::path& other) {
  const bool is_stdout = formats::is_standard_stream(output);
  const bool is_stdin = formats::is_standard_stream(other);
  if (!is_stdout && !is_stdin) return same_file(output, other);
  const fs::path written = is_stdout ? "/dev/stdout" : output;
  std::error_code error;
  return fs::is_regular_file(written, error) &&
         fs::equivalent(written, is_stdin ? "/dev/stdin" : other, error);
}

}  // namespace

LinearProgram load_model(const std::string& path, const Console& console, bool exact, int threads) {
  return read_model(path, {.on_warning = [&](const std::string& text) { console.warn(text); },
                           .exact = exact,
                           .threads = threads});
}

void require_continuous(const LinearProgram& lp, const std::string& path) {
  if (const std::int64_t count = integer_columns(lp); count > 0) {
    throw InputError(path, 0,
                     fmt::format("the model has {}, and this is for linear programs only; pass "
                                 "--relax to take its relaxation",
                                 counted(count, "integer column")));
  }
  if (lp::has_conditions(lp))
    throw InputError(path, 0,
                     "the model has semi-continuous columns or ordered sets; pass --relax to take "
                     "its relaxation");
}

void require_safe_output(const std::string& path, const std::vector<std::string>& others) {
  if (path.empty()) return;
  for (const std::string& other : others) {
    if (!other.empty() && would_overwrite(path, formats::split_member(other).file)) {
      throw InputError(path, 0,
                       fmt::format("refusing to overwrite {}, which this command uses too", other));
    }
  }
  formats::require_writable(path);
}

}  // namespace infimum::cli
