// Prints figures for the races on PᵀP as a JSON summary, all on one thread:
//
//     gram_peers dsyrk ROWS COLUMNS CALLS      bare BLAS, in the quicker of its two layouts
//     gram_peers mpf ROWS COLUMNS BITS         a plain loop over one triangle
//     gram_peers balance PRIMES COLUMNS WORKERS
#include <cblas.h>
#include <fmt/core.h>
#include <gmpxx.h>

#include <string>
#include <vector>

#include "base/random.hpp"
#include "base/stopwatch.hpp"
#include "bigfloat/product/schedule.hpp"
#include "parallel/thread_budget.hpp"

namespace {

using namespace infimum;

double time_dsyrk(int rows, int cols, int calls, CBLAS_TRANSPOSE form) {
  Random random;
  std::vector<double> p(static_cast<std::size_t>(rows) * cols);
  for (double& entry : p) entry = random.below(1 << 21);
  std::vector<double> q(static_cast<std::size_t>(cols) * cols);
  const Stopwatch clock;
  for (int call = 0; call < calls; ++call) {
    cblas_dsyrk(CblasColMajor, CblasUpper, form, cols, rows, 1, p.data(),
                form == CblasTrans ? rows : cols, 0, q.data(), cols);
  }
  return clock.seconds();
}

double time_mpf(int rows, int cols, int bits) {
  mpf_set_default_prec(bits);
  gmp_randclass random(gmp_randinit_default);
  std::vector<std::vector<mpf_class>> columns(cols, std::vector<mpf_class>(rows));
  for (auto& column : columns) {
    for (mpf_class& entry : column) entry = random.get_f(bits) - 0.5;
  }
  std::vector<std::vector<mpf_class>> q(cols, std::vector<mpf_class>(cols));
  mpf_class term;
  const Stopwatch clock;
  for (int i = 0; i < cols; ++i) {
    for (int j = 0; j <= i; ++j) {
      for (int row = 0; row < rows; ++row) {
        term = columns[i][row] * columns[j][row];
        q[i][j] += term;
      }
    }
  }
  return clock.seconds();
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  const ThreadBudget one_thread(1);
  const std::string peer = argv[1];
  const int first = std::stoi(argv[2]);
  const int cols = std::stoi(argv[3]);
  const int last = std::stoi(argv[4]);
  if (peer == "balance") {
    const bigfloat::Tile triangle{{0, cols}, {0, cols}, true};
    fmt::print(R"({{"status": "done", "balance": {}}})",
               bigfloat::schedule_blocks(first, triangle, last).balance());
    return 0;
  }
  const double seconds = peer == "mpf" ? time_mpf(first, cols, last)
                                       : std::min(time_dsyrk(first, cols, last, CblasTrans),
                                                  time_dsyrk(first, cols, last, CblasNoTrans));
  fmt::print(R"({{"status": "done", "seconds": {}}})", seconds);
}
