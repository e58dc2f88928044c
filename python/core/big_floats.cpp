#include "base/stopwatch.hpp"
#include "bindings.hpp"
#include "infimum/big_matrix_files.hpp"
#include "infimum/big_product.hpp"
#include "infimum/sdp_job.hpp"
#include "report/gram_summary.hpp"
#include "report/sdp_summary.hpp"
#include "report/spectrum_summary.hpp"

namespace infimum::python {
namespace {

namespace fs = std::filesystem;

/// By rows.
nb::list decimals_of(const BigMatrix& matrix) {
  nb::list decimals;
  for (Index i = 0; i < matrix.rows(); ++i) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    for (Index j = 0; j < matrix.cols(); ++j) decimals.append(matrix.to_string(i, j));
  }
  return decimals;
}

/// Floats are taken exactly, and anything else by its text.
BigMatrix big_matrix_of(nb::handle rows, Index cols, int precision) {
  BigMatrix matrix(static_cast<Index>(nb::len(rows)), cols, precision);
  for (Index i = 0; i < matrix.rows(); ++i) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    Index j = 0;
    for (const nb::handle entry : rows[i].attr("tolist")()) {
      if (PyFloat_Check(entry.ptr())) {
        matrix.set(i, j++, nb::cast<double>(entry));
      } else {
        matrix.set(i, j++, nb::cast<std::string_view>(nb::str(entry)));
      }
    }
  }
  return matrix;
}

/// `source` is a path, or an array with this many columns.
nb::dict square(nb::handle source, std::optional<Index> cols, int precision,
                const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "gram");
  const auto options = options_from<ProductOptions>(keywords);
  BigMatrix p = cols ? big_matrix_of(source, *cols, precision) : BigMatrix();
  const fs::path path = cols ? fs::path() : nb::cast<fs::path>(source);
  ProductResult result;
  run_unlocked(progress, [&](const Control& control) {
    if (!cols) {
      p = read_big_matrix(
          path, precision,
          {.on_warning = warn_unlocked, .stop = control.stop, .threads = options.threads});
    }
    result = gram(p, options, page.following(control));
    page.finish(
        result.status,
        [&] {
          return gram_summary({p.rows(), p.cols(), precision}, result, 1);
        },
        [&] { return page::picture_of_gram(result.product); });
  });
  nb::dict fields = result_of(result.status, result.iterations, result.seconds);
  fields["order"] = result.product.rows();
  fields["entries"] = decimals_of(result.product);
  return fields;
}

nb::dict solve_program(const fs::path& problem, const fs::path& output, const fs::path& checkpoints,
                       const std::optional<fs::path>& start, double interval,
                       const std::string& solution, const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "sdp");
  const auto options = options_from<SdpOptions>(keywords);
  SdpResult result;
  run_unlocked(progress, [&](const Control& control) {
    SdpJob job({problem, output, checkpoints, start, interval, false, solution, warn_unlocked},
               options, control.stop);
    result = job.solve(page.following(control));
    job.save(result);
    page.finish(
        result.status,
        [&] {
          return sdp_summary(result, {1, 0, job.resumed_from(), job.output()});
        },
        [&] { return page::picture_of(result); });
  });
  nb::dict fields = result_of(result.status, result.iterations, result.seconds);
  fields["terminate_reason"] = result.terminate_reason;
  fields["trouble"] = result.trouble;
  fields["cold_restart_after"] = result.cold_restart_after;
  const SdpFigures& figures = result.figures;
  fields["figures"] = nb::make_tuple(figures.primal_objective, figures.dual_objective, figures.gap,
                                     figures.primal_error, figures.dual_error);
  fields["y"] = decimals_of(result.point.y);
  fields["z"] = decimals_of(result.z);
  nb::list blocks;
  for (const auto& [number, block] : result.point.blocks) blocks.append(decimals_of(block.x));
  fields["x"] = blocks;
  return fields;
}

nb::list find_spectrum(const fs::path& solution, const fs::path& pmp_info, const fs::path& output,
                       const nb::dict& keywords) {
  const Page page(keywords, "sdp spectrum");
  const auto options = options_from<SpectrumOptions>(keywords);
  std::vector<BlockSpectrum> blocks;
  run_unlocked(nb::none(), [&](const Control& control) {
    const Stopwatch clock;
    blocks =
        extract_spectrum({solution, pmp_info, {}, output, warn_unlocked}, options, control.stop);
    page.finish(
        status_of(blocks), [&] { return spectrum_summary(blocks, clock.seconds(), output); },
        [&] { return page::picture_of_spectrum(blocks); });
  });
  nb::list found;
  for (const BlockSpectrum& block : blocks) {
    nb::list zeros;
    for (const SpectrumZero& zero : block.zeros) {
      nb::list lambda;
      for (const std::string& entry : zero.lambda) lambda.append(entry);
      zeros.append(nb::make_tuple(zero.position, lambda));
    }
    found.append(nb::make_tuple(formats::to_utf8(block.file), zeros, block.error, block.trouble));
  }
  return found;
}

}  // namespace

void bind_big_floats(nb::module_& module) {
  module.def("gram", square, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("spectrum", find_spectrum);
  module.def("sdp", solve_program, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace infimum::python
