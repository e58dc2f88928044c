// Basis pursuit, and the lasso for complex numbers or several signals. Complex arrays pass as
// float64 arrays of twice the length.
#include "bindings.hpp"
#include "infimum/sampling.hpp"
#include "report/l1_summary.hpp"

namespace infimum::python {
namespace {

using Number = ComplexOperator::Number;

template <class To, class From>
std::span<To> viewed_as(std::span<From> values) {
  return {reinterpret_cast<To*>(values.data()), values.size_bytes() / sizeof(To)};
}

/// From a real operator on the interleaved parts.
class InterleavedOperator final : public ComplexOperator {
 public:
  explicit InterleavedOperator(const Matrix& parts) : parts_(std::get<2>(parts)) {}

  [[nodiscard]] Index rows() const override { return parts_->rows() / 2; }
  [[nodiscard]] Index cols() const override { return parts_->cols() / 2; }
  void apply(std::span<const Number> x, std::span<Number> y) const override {
    parts_->apply(viewed_as<const double>(x), viewed_as<double>(y));
  }
  void apply_adjoint(std::span<const Number> y, std::span<Number> x) const override {
    parts_->apply_transposed(viewed_as<const double>(y), viewed_as<double>(x));
  }

 private:
  std::shared_ptr<const LinearOperator> parts_;
};

/// From _signals.Signals.packed.
SignalProblem problem_of(const nb::dict& packed) {
  const auto dense = [&](const char* key) { return std::get<DenseArray>(matrix_of(packed[key])); };
  const Matrix a = matrix_of(packed["a"]);
  SignalProblem problem{.a = a, .b = dense("b"), .is_real = nb::cast<bool>(packed["real"])};
  if (packed.contains("imaginary_b")) problem.imaginary_b = dense("imaginary_b");
  if (packed.contains("imaginary_a"))
    problem.a = ComplexMatrix{a, matrix_of(packed["imaginary_a"])};
  if (packed.contains("is_interleaved")) problem.a = std::make_shared<const InterleavedOperator>(a);
  return problem;
}

template <class Options>
Options signal_options(const nb::dict& packed, const nb::dict& keywords) {
  auto options = options_from<Options>(keywords);
  options.weights = copy_of<double>(packed["weights"]);
  options.start = copy_of<double>(packed["start"]);
  return options;
}

nb::dict pursue(const nb::dict& packed, const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "bp", "gap");
  const auto options = signal_options<PursuitOptions>(packed, keywords);
  const SignalProblem problem = problem_of(packed);
  PursuitResult result;
  run_unlocked(progress, [&](const Control& control) {
    result = signal_basis_pursuit(problem, options, page.following(control));
    const MatrixOutline outline(problem, options.nonnegative);
    page.finish(
        result.status, [&] { return pursuit_summary(outline, {result}, options, 0); },
        [&] { return page::picture_of_signal("Recovered signal", outline.sizes_of(result.x)); });
  });
  nb::dict fields = result_of(result.status, result.iterations, result.seconds);
  fields["method"] = kPursuitMethodNames.at(static_cast<std::size_t>(result.method));
  fields["objective"] = std::isnan(result.objective) ? nb::none() : nb::cast(result.objective);
  fields["x"] = array_or_none(std::move(result.x));
  fields["y"] = array_or_none(std::move(result.y));
  nb::dict evidence;
  evidence["passed"] = result.evidence.passed;
  evidence["residual"] = result.evidence.residual;
  evidence["lower_bound"] = result.evidence.lower_bound;
  evidence["gap"] = result.evidence.gap;
  evidence["ray_residual"] = result.evidence.ray_residual;
  evidence["tolerance"] = result.evidence.tolerance;
  evidence["exact_fit_bound"] = result.evidence.exact_fit_bound;
  fields["evidence"] = evidence;
  fields["device"] = usage_of(result.device);
  return fields;
}

/// `lambdas` is an array, or the number of them.
nb::list follow_signal_path(const nb::dict& packed, nb::handle lambdas, const nb::dict& keywords,
                            nb::handle progress) {
  const Page page(keywords, "lasso", "gap");
  auto options = signal_options<LassoOptions>(packed, keywords);
  options.sample_weights = copy_of<double>(packed["sample_weights"]);
  const SignalProblem problem = problem_of(packed);
  const bool is_count = nb::isinstance<nb::int_>(lambdas);
  const Index count = is_count ? nb::cast<Index>(lambdas) : 0;
  const std::vector<double> given = is_count ? std::vector<double>() : copy_of<double>(lambdas);
  std::vector<SignalLassoResult> results;
  run_unlocked(progress, [&](const Control& own) {
    const Control control = page.following(own);
    results = is_count ? signal_lasso_path(problem, count, options, control)
                       : signal_lasso_path(problem, given, options, control);
    if (results.empty()) return;
    const MatrixOutline outline(problem, options.nonnegative);
    page.finish(
        worst_status(results),
        [&] { return lasso_summary(outline, results, results.size() > 1, options, 0); },
        [&] { return page::picture_of(outline.sizes_of(results)); });
  });
  nb::list path;
  for (const SignalLassoResult& result : results) {
    const nb::dict fields = lasso_fields(result, static_cast<Index>(result.x.size()));
    if (!result.intercepts.empty()) fields["intercept"] = array_of(result.intercepts);
    path.append(fields);
  }
  return path;
}

class Sampler {
 public:
  Sampler(std::vector<Index> shape, const Vector<Index>& kept, const nb::dict& keywords)
      : sampling_(options_from<Sampling>(keywords)) {
    sampling_.shape = std::move(shape);
    sampling_.kept.assign(kept.data(), kept.data() + kept.size());
    a_ = sampling_operator(sampling_);
  }

  [[nodiscard]] nb::object product(const Vector<double>& in, bool is_adjoint) const {
    const auto* complex = std::get_if<2>(&a_);
    const std::size_t parts = complex != nullptr ? 2 : 1;
    std::vector<double> out(parts * (is_adjoint ? signal_size(sampling_) : sampling_.kept.size()));
    if (complex != nullptr) {
      std::invoke(is_adjoint ? &ComplexOperator::apply_adjoint : &ComplexOperator::apply, *complex,
                  viewed_as<const Number>(span_of(in)), viewed_as<Number>(std::span(out)));
    } else {
      std::invoke(is_adjoint ? &LinearOperator::apply_transposed : &LinearOperator::apply,
                  std::get<2>(std::get<Matrix>(a_)), span_of(in), out);
    }
    return array_of(std::move(out));
  }

  [[nodiscard]] nb::object signal(const Vector<double>& x) const {
    return array_of(signal_of(sampling_, span_of(x)));
  }

 private:
  Sampling sampling_;
  SignalMatrix a_;
};

}  // namespace

void bind_signals(nb::module_& module) {
  module.def("basis_pursuit", pursue, nb::arg(), nb::arg(), nb::arg().none());
  module.def("signal_lasso_path", follow_signal_path, nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none());
  nb::class_<Sampler>(module, "Sampler")
      .def(nb::init<std::vector<Index>, const Vector<Index>&, const nb::dict&>())
      .def("product", &Sampler::product)
      .def("signal", &Sampler::signal);
}

}  // namespace infimum::python
