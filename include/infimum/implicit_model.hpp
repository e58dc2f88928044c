// Implicit models: x = φ(Ax + Bu) and y = Cx + Du, where u is the flattened input followed by a 1.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/matrix.hpp"
#include "infimum/options.hpp"
#include "infimum/status.hpp"

namespace infimum {

/// `mixed` is that of a model whose states have different ones.
enum class Activation { relu, leaky_relu, sigmoid, tanh, mixed };
inline constexpr std::array<std::string_view, 5> kActivationNames{"relu", "leaky_relu", "sigmoid",
                                                                  "tanh", "mixed"};

/// Applied to y at the end. `argmax` leaves one number, the place of the first largest entry.
enum class OutputFunction { identity, softmax, sigmoid, tanh, log_softmax, argmax };
inline constexpr std::array<std::string_view, 6> kOutputFunctionNames{
    "identity", "softmax", "sigmoid", "tanh", "log_softmax", "argmax"};

struct ImplicitModel {
  SparseMatrix a;
  SparseMatrix b;
  SparseMatrix c;
  SparseMatrix d;
  Activation activation = Activation::relu;
  double negative_slope = 0;  ///< Of the leaky ReLU, from 0 to 1.
  OutputFunction output = OutputFunction::identity;
  /// That of each state if `activation` is `mixed`, and else empty.
  std::vector<Activation> activations;

  [[nodiscard]] Index states() const { return a.rows; }
  [[nodiscard]] Index inputs() const { return b.cols - 1; }
  [[nodiscard]] Index outputs() const { return c.rows; }
  [[nodiscard]] Activation activation_of(Index state) const {
    return activation == Activation::mixed ? activations[state] : activation;
  }
  /// The entries of all four matrices, and so the biases too.
  [[nodiscard]] std::int64_t weights() const {
    return std::int64_t{a.nonzeros()} + b.nonzeros() + c.nonzeros() + d.nonzeros();
  }
  bool operator==(const ImplicitModel&) const = default;
};

/// What a network takes as its file has it, where a convolution stores each kernel once.
struct NetworkCost {
  std::int64_t weights = 0;
  std::int64_t operations = 0;  ///< Multiply-adds, additions and comparisons for one sample.
};

/// A feed-forward network in its exact implicit form, with a state for each unit.
struct Network {
  ImplicitModel exact;
  /// The number of states in each layer, in order. A state depends on earlier layers only.
  std::vector<Index> layers;
  NetworkCost original;  ///< Zeros unless it was read from a file.
};

/// Throws InputError unless the shapes agree, the indices are in range and the numbers are finite.
void validate(const ImplicitModel& model);

/// The largest sum of magnitudes in a row.
[[nodiscard]] double infinity_norm(const SparseMatrix& matrix);

/// The two proofs that a model has exactly one fixed point for every input. Either is enough.
struct WellPosedness {
  bool is_triangular = false;  ///< Each state depends on earlier ones only.
  double norm = 0;             ///< ‖A‖∞.

  /// No activation has a slope above 1, so the map x ↦ φ(Ax + Bu) then shrinks distances.
  [[nodiscard]] bool is_contraction() const { return norm < 1; }
};

/// For a valid model. Throws InputError if neither proof holds.
WellPosedness require_well_posed(const ImplicitModel& model);

/// The arithmetic of a triangular model. One with feedback is always evaluated in doubles.
enum class SimPrecision { float64, float32 };
inline constexpr std::array<std::string_view, 2> kSimPrecisionNames{"double", "single"};
inline constexpr OptionInfo kSimPrecisionOption{
    .name = "precision",
    .help = "The arithmetic of a model without feedback",
    .choices = kSimPrecisionNames};

struct PredictOptions : Limits {
  double tolerance = 1e-12;
  SimPrecision precision = SimPrecision::float64;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"tolerance", "Largest last change of a state, over the size of its terms",
                     1e-14, 1e-1},
          self.tolerance);
    visit(kSimPrecisionOption, self.precision);
    Limits::describe(self, visit);
  }
};

struct Prediction {
  Status status = Status::done;
  DenseArray outputs;           ///< Samples × outputs. Empty unless the status is `done`.
  std::int64_t iterations = 0;  ///< The most sweeps that a sample needed.
  double seconds = 0;
};

/// A model planned for prediction. It does not refer to the model afterwards. Copies share the
/// plan, and any number of threads may use it at once.
class Predictor {
 public:
  /// Throws InputError unless the model is valid and well posed.
  explicit Predictor(const ImplicitModel& model);

  /// Whether A is triangular, so that a sample takes one multiply-add for each weight.
  [[nodiscard]] bool sweeps_once() const;
  /// Finds the fixed point for each row of `inputs`, which is dense or sparse.
  [[nodiscard]] Prediction predict(const Matrix& inputs, const PredictOptions& options = {},
                                   const Control& control = {}) const;

 private:
  struct Plan;
  std::shared_ptr<const Plan> plan_;
};

/// Plans and predicts. For more than one call, keep a Predictor.
[[nodiscard]] Prediction predict(const ImplicitModel& model, const Matrix& inputs,
                                 const PredictOptions& options = {}, const Control& control = {});

}  // namespace infimum
