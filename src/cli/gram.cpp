#include <array>
#include <memory>
#include <optional>

#include "base/option_ranges.hpp"
#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/ranks.hpp"
#include "cli/signals.hpp"
#include "infimum/big_matrix_files.hpp"
#include "parallel/mpi/launched.hpp"
#include "report/gram_summary.hpp"
#include "report/page/pictures.hpp"

namespace infimum::cli {
namespace {

constexpr OptionInfo kPrecision{"precision", "Bits of each number, from 64 to 16384 (required)"};
/// Far beyond any real data, so that a garbled exponent is caught.
constexpr std::int64_t kMostInputExponent = 1'000'000;

struct GramRequest {
  std::string p;
  std::string output;
  std::optional<int> precision;
  ProductOptions options;
  Console console;
};

int precision_of(const GramRequest& request) {
  if (!request.precision) throw InputError("--precision is required (see 'infimum gram --help')");
  BigMatrix::require_precision(*request.precision);
  return *request.precision;
}

/// This rank's rows of P.
std::vector<BigMatrix> read_own_rows(const GramRequest& request, GramInput& input) {
  const ExitOnSignal guard(request.console.render_interrupted(kGramMethod));
  const Stopwatch clock;
  const auto choose = [&input](Index rows, Index cols) {
    input.rows = rows;
    input.cols = cols;
    const BlockLoad whole{rows, 1, BigMatrix::bytes(rows, cols, input.precision)};
    std::vector<BlockShare> shares = place_blocks({&whole, 1}, ranks().size());
    std::erase_if(shares, [](const BlockShare& share) { return share.rank != ranks().rank(); });
    return shares;
  };
  std::vector<BigMatrix> blocks =
      read_big_shares(request.p, input.precision, choose,
                      {.on_warning = [&](const std::string& text) { request.console.warn(text); },
                       .most_exponent = kMostInputExponent,
                       .threads = request.options.threads});
  require_same_on_all_ranks(std::array<double, 2>{1.0 * input.rows, 1.0 * input.cols}, request.p);
  input.read_seconds = clock.seconds();
  return blocks;
}

ExitCode run(GramRequest& request) {
  GramInput input{.precision = precision_of(request)};
  require_options_in_range(request.options);
  join_options(request.options);
  request.options.replicate = false;
  if (leads()) require_safe_output(request.output, {request.p});
  request.console.open_page({request.p, request.output});

  ProductResult result;
  {
    const std::vector<BigMatrix> blocks = read_own_rows(request, input);
    ProgressLine line(stderr, terminal_width(stderr));
    result = gram(blocks, request.options, request.console.control(line));
  }
  if (leads() && result.status == Status::done && !request.output.empty()) {
    request.console.save_or_print(gram_summary(input, result, ranks().size()), [&] {
      try {
        write_big_matrix(request.output, result.product, &stop_token());
      } catch (const Interrupted&) {
        result.status = Status::interrupted;
      }
    });
  }
  return request.console.deliver(result.status, gram_summary(input, result, ranks().size()),
                                 [&] { return page::picture_of_gram(result.product); });
}

}  // namespace

Command gram_command() {
  const auto request = std::make_shared<GramRequest>();
  Command command{.name = "gram",
                  .summary = "Multiply a big-float matrix by itself: Q = P'P",
                  .examples = {"infimum gram P.txt --precision 1024 --output Q.txt",
                               "mpirun -n 8 infimum gram P.txt --precision 768 --memory-limit 4G"},
                  .run = [request] { return run(*request); },
                  .spans_ranks = true};
  command.arguments = {
      path_argument("P", "Text: a line 'rows columns', then decimal entries by rows", request->p),
      optional_argument(kPrecision, request->precision),
      output_argument("Write Q in the same format", request->output)};
  add_options(command, request->options);
  request->console.add_solve_flags(command);
  return command;
}

}  // namespace infimum::cli
