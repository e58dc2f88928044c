// Uses each public header of commit 62a4755, by its path and names at that commit.
//
//     released_program EXAMPLES RELEASED_FILES SCRATCH
#include <cmath>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <infimum/basis_pursuit.hpp>
#include <infimum/big_matrix.hpp>
#include <infimum/big_matrix_files.hpp>
#include <infimum/big_product.hpp>
#include <infimum/block_placement.hpp>
#include <infimum/cluster.hpp>
#include <infimum/control.hpp>
#include <infimum/dct.hpp>
#include <infimum/device.hpp>
#include <infimum/error.hpp>
#include <infimum/implicit_model.hpp>
#include <infimum/infimum.hpp>
#include <infimum/l1_options.hpp>
#include <infimum/lasso.hpp>
#include <infimum/linear_program.hpp>
#include <infimum/lp_builder.hpp>
#include <infimum/lp_check.hpp>
#include <infimum/lp_files.hpp>
#include <infimum/lp_options.hpp>
#include <infimum/lp_solution.hpp>
#include <infimum/lp_solve.hpp>
#include <infimum/lp_transform.hpp>
#include <infimum/matrix.hpp>
#include <infimum/matrix_files.hpp>
#include <infimum/options.hpp>
#include <infimum/pmp.hpp>
#include <infimum/pmp_files.hpp>
#include <infimum/sdp.hpp>
#include <infimum/sdp_job.hpp>
#include <infimum/sdp_options.hpp>
#include <infimum/sim_files.hpp>
#include <infimum/sim_fit.hpp>
#include <infimum/sim_rows.hpp>
#include <infimum/sparse_matrix.hpp>
#include <infimum/status.hpp>
#include <stdexcept>
#include <string>

namespace {

using namespace infimum;
using Path = std::filesystem::path;

void require(bool holds, int line = __builtin_LINE()) {
  if (!holds) throw std::logic_error("line " + std::to_string(line) + " does not hold");
}

bool near(double a, double b) {
  return std::abs(a - b) <= 1e-7 * (1 + std::abs(b));
}

LinearProgram built_model() {
  LpBuilder builder(Sense::maximize);
  const Index x = builder.add_column(3, 0, 4, "x");
  const Index y = builder.add_column(2);
  builder.add_row(-kInfinity, {{x, 0.5}, {y, 1}, Term{x, 0.5}}, 6);
  try {
    builder.add_row(0, {{7, 1}}, 1);
    require(false);
  } catch (const InputError& error) {
    require(error.file().empty() && error.line() == 0);
  }
  const LpBuilder copy = builder;
  return copy.build();
}

void linear_programs(const Path& scratch) {
  LinearProgram lp = built_model();
  require(lp.col_names.at(1) == "C2" && lp.row_names.at(0) == "R1" && lp.matrix.nonzeros() == 2);
  require(transpose(transpose(lp.matrix)) == lp.matrix && has_valid_indices(lp.matrix));
  validate(lp);
  LpOptions options{{1, 10.0, 1000}, LpMethod::simplex, SimplexVariant::dual, 1e-7};
  const LpResult result = solve(lp, options);
  require(to_string(result.status) == "optimal" && is_definite(result.status));
  require(result.objective == 16 && result.y[0] == 2 && result.reduced_costs[0] == 1);
  require(result.basis.cols[0] == BasisStatus::at_upper && result.evidence.passed);
  require(!result.device && !result.barrier && result.seconds.total >= result.seconds.engine);

  write_model(scratch / "model.mps.gz", lp, {ModelFormat::fixed_mps});
  write_basis(scratch / "model.bas", lp, result.basis);
  write_solution(scratch / "model.json", lp, result);
  lp = read_model(scratch / "model.mps.gz");
  require(check(lp, read_solution(scratch / "model.json", lp), 1e-9).passed);
  lp.row_upper[0] = 7;
  require(solve_from(lp, read_basis(scratch / "model.bas", lp)).objective == 18);
  require(near(solve(presolved(lp)).objective, 18) && near(solve(standard_form(lp)).objective, 18));

  StopToken stop;
  stop.request_stop();
  options.presolve = false;
  require(solve(lp, options, {&stop, [](const Progress&) {}}).status == Status::interrupted);
  lp.row_upper[0] = -1;
  require(solve(lp).status == parse_status("infeasible") && solve(lp).dual_ray.size() == 1);
}

void sparse_recovery(const Path& scratch) {
  write_array(scratch / "a.npy", DenseArray::of({1, 0, 1, 0, 1, 1}, 2, 3));
  const Matrix a = read_matrix(scratch / "a.npy");
  const std::vector<double> b{2, 2};
  const auto cluster = join_cluster();
  PursuitOptions options;
  options.cluster = cluster.get();
  const PursuitResult sparse = basis_pursuit(a, b, options);
  require(sparse.evidence.passed && near(sparse.objective, 2) && near(sparse.x[2], 2));
  require(near(lasso(a, b, 1).x[2], 1.5) && lasso_path(a, b, 5, LassoOptions{}).size() == 5);
  require(cols_of(subsampled_dct(8, {0, 3})) == 8);
}

void implicit_models(const Path& files, const Path& scratch) {
  const ImplicitModel model = read_implicit_model(files / "spirals.npz");
  require(model.activation == Activation::relu && infinity_norm(model.a) < 1);
  write_implicit_model(scratch / "model.npz", model);
  require(read_implicit_model(scratch / "model.npz") == model);
  const Prediction prediction = predict(model, DenseArray::of({0.5, 0.5}, 1, 2));
  require(prediction.status == Status::done && prediction.outputs.cols == 3);
}

void big_floats(const Path& examples, const Path& scratch) {
  BigMatrix p(2, 1, 256);
  p.set(0, 0, "3");
  p.set(1, 0, "4");
  const ProductResult square = gram(p);
  require(square.status == Status::done && std::stod(square.product.to_string(0, 0)) == 25);

  SdpOptions options;
  options.precision = 448;
  const SdpResult result = solve_sdp(read_pmp(examples / "kissing.m", options.precision), options);
  require(result.status == Status::optimal && near(std::stod(result.figures.dual_objective), -240));
  SdpJob job({examples / "kissing.m", scratch / "out", scratch / "ck"}, options);
  job.save(job.solve());
  require(exists(job.output() / "out.txt"));
}

}  // namespace

int main(int argc, char** argv) try {
  require(argc == 4);
  linear_programs(argv[3]);
  sparse_recovery(argv[3]);
  implicit_models(argv[2], argv[3]);
  big_floats(argv[1], argv[3]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
