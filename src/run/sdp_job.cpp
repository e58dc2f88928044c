#include "infimum/sdp_job.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/sampled/pmp_info.hpp"
#include "formats/sampled/sampled_folder.hpp"
#include "formats/sdpb/checkpoint_folder.hpp"
#include "formats/sdpb/iteration_log.hpp"
#include "formats/sdpb/root_file.hpp"
#include "formats/sdpb/solution_folder.hpp"
#include "run/sdp_input.hpp"

namespace infimum {

namespace fs = std::filesystem;

namespace {

void require_writable_folder(const fs::path& folder) {
  std::error_code ignored;
  const bool is_new = !fs::exists(folder, ignored);
  formats::make_folder(folder);
  formats::require_writable(folder / "out.txt");
  if (is_new) fs::remove(folder, ignored);
}

}  // namespace

struct SdpJob::State {
  SdpFiles files;
  SdpOptions options;
  std::string letters = formats::solution_letters(files.solution);
  fs::path output = files.output.value_or(beside_problem("_out"));
  fs::path checkpoints = files.checkpoints.value_or(beside_problem(".ck"));

  sdp::LoadedProgram input;
  std::vector<SdpShape> shapes;
  std::map<Index, BlockSampling> samplings;
  std::optional<SdpPoint> start;
  fs::path resumed_from;
  fs::path last_checkpoint;
  std::optional<formats::IterationLog> log;

  /// Standard input has no name that would keep one program's folders from another's.
  [[nodiscard]] fs::path beside_problem(const char* suffix) const {
    const bool is_stdin =
        formats::is_standard_stream(files.problem) || files.problem == "/dev/stdin";
    return is_stdin ? "" : formats::without_last_slash(files.problem).string() + suffix;
  }
  [[nodiscard]] const Cluster& cluster() const { return options.ranks(); }
  void warn(const std::string& text) const {
    if (files.on_warning) files.on_warning(text);
  }

  void load() {
    const fs::path folder = files.initial_checkpoint.value_or(checkpoints);
    if (folder.empty()) return;
    auto loaded = formats::load_checkpoint(folder, input.program, cluster(),
                                           [this](const std::string& text) { warn(text); });
    if (loaded) {
      start = std::move(loaded->point);
      last_checkpoint = resumed_from = loaded->path;
    } else if (files.initial_checkpoint) {
      throw InputError(folder.string(), 0,
                       "there is no checkpoint here; a text checkpoint needs x, y, X and Y");
    }
  }

  /// A folder that nobody asked for, such as one beside a read-only problem, is done without.
  void try_folder(fs::path& folder, bool was_given, std::string_view consequence,
                  void (*prepare)(const fs::path&)) const {
    try {
      fail_together(cluster(), [&] {
        if (!folder.empty() && cluster().rank() == 0) prepare(folder);
      });
    } catch (const InputError& error) {
      if (was_given || files.follows_sdpb) throw;
      warn(std::string(error.what()) + "; " + std::string(consequence));
      folder.clear();
    }
  }

  void save_checkpoint(const SdpPoint& point) {
    if (checkpoints.empty()) return;
    last_checkpoint =
        formats::save_checkpoint(checkpoints, point, shapes, last_checkpoint, cluster());
  }

  /// A long solve goes on in spite of a full disk, which may have room again by its end.
  [[nodiscard]] SdpHooks hooks() {
    const auto on_step = [this](const SdpStep& step) {
      if (log && !log->add(step)) {
        warn((output / "iterations.json").string() + ": cannot write; it ends here");
        log.reset();
      }
      if (files.on_step) files.on_step(step);
    };
    const auto attempt = [this](const char* what, const std::function<void()>& save) {
      try {
        save();
      } catch (const InputError& error) {
        warn(std::string(error.what()) + "; going on without " + what);
      }
    };
    const auto on_checkpoint = [this, attempt](const SdpPoint& point) {
      attempt("this checkpoint", [&] { save_checkpoint(point); });
    };
    SdpHooks all{on_step, on_checkpoint, files.checkpoint_interval};
    if (!files.follows_sdpb || output.empty()) return all;
    all.on_slacks = [this, attempt](std::int64_t step, const std::map<Index, BigMatrix>& slacks) {
      attempt("it", [&] {
        formats::write_slacks(formats::slacks_path(output, step), slacks, std::ssize(shapes),
                              cluster());
      });
    };
    return all;
  }

  /// The spectrum needs it. A converted program has its own, which may be in this very folder.
  void save_sampling() const {
    const fs::path path = output / formats::kPmpInfoFile;
    std::error_code ignored;
    const bool is_program =
        cluster().rank() == 0 && fs::exists(output / formats::kControlFile, ignored);
    std::array<double, 2> flags{is_program ? 1.0 : 0.0, samplings.empty() ? 0.0 : 1.0};
    cluster().max(flags);
    if (flags[0] > 0 && flags[1] > 0)
      warn(path.string() +
           ": this belongs to a converted program and is kept, so a spectrum of this folder may be "
           "wrong");
    if (flags[0] > 0) return;
    if (flags[1] > 0)
      return formats::write_pmp_info(path, samplings, std::ssize(shapes), cluster());
    if (cluster().rank() == 0) fs::remove(path, ignored);
  }
};

SdpJob::SdpJob(SdpFiles files, const SdpOptions& options, const StopToken* stop)
    : state_(new State{std::move(files), options}) {
  State& job = *state_;
  constexpr std::string_view kNoOutput = "no output is written without --output";
  job.try_folder(job.output, job.files.output.has_value(), kNoOutput,
                 job.files.follows_sdpb ? formats::empty_verdict : formats::remove_verdict);
  if (!(job.files.checkpoint_interval >= 0))
    throw InputError("option checkpointInterval must not be negative");
  job.input = load_program(job.files.problem, options, stop);
  job.shapes = job.input.program.shapes;
  job.samplings = std::move(job.input.program.samplings);
  if (job.letters.find('z') != std::string::npos && job.input.program.normalization.rows() == 0) {
    throw InputError(job.files.problem.string(), 0,
                     "writeSolution asks for z, but the program has no normalization");
  }
  job.load();
  job.try_folder(job.output, job.files.output.has_value(), kNoOutput, require_writable_folder);
  job.try_folder(job.checkpoints, job.files.checkpoints.has_value(),
                 "no checkpoints are saved without --checkpointDir", require_writable_folder);
}

SdpJob::~SdpJob() = default;

const fs::path& SdpJob::resumed_from() const {
  return state_->resumed_from;
}

const fs::path& SdpJob::output() const {
  return state_->output;
}

SdpResult SdpJob::solve(const Control& control) {
  State& job = *state_;
  if (job.input.program.shapes.empty()) throw std::logic_error("a job can be solved only once");
  fail_together(job.cluster(), [&job] {
    if (job.output.empty() || job.cluster().rank() != 0) return;
    formats::make_folder(job.output);
    job.log.emplace(job.output);
  });
  return sdp::solve_loaded(std::exchange(job.input, {}), job.options, control, std::move(job.start),
                           job.hooks());
}

void SdpJob::save(const SdpResult& result) {
  State& job = *state_;
  std::exception_ptr failure;
  try {
    const bool is_wanted =
        !job.files.skips_final_checkpoint || result.status == Status::interrupted;
    if (is_wanted && !result.has_broken_down) job.save_checkpoint(result.point);
  } catch (const InputError&) {
    failure = std::current_exception();
  }
  if (!job.output.empty() && !(job.files.follows_sdpb && !result.trouble.empty())) {
    // A text checkpoint that the run started from must serve the same command again.
    std::error_code ignored;
    if (job.cluster().rank() == 0 && !fs::equivalent(job.output, job.resumed_from, ignored))
      formats::remove_stale_solution(job.output, job.letters, job.shapes);
    job.save_sampling();
    formats::write_solution_folder(job.output, result, job.letters, job.cluster());
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace infimum
