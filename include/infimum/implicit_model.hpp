// Implicit models: x = φ(Ax + Bu) and y = Cx + Du, where u is the flattened input followed by a 1.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/matrix.hpp"
#include "infimum/options.hpp"
#include "infimum/status.hpp"

namespace infimum {

enum class Activation { relu, leaky_relu, sigmoid, tanh };
inline constexpr std::array<std::string_view, 4> kActivationNames{"relu", "leaky_relu", "sigmoid",
                                                                  "tanh"};

/// Applied to y at the end.
enum class OutputFunction { identity, softmax, sigmoid, tanh };
inline constexpr std::array<std::string_view, 4> kOutputFunctionNames{"identity", "softmax",
                                                                      "sigmoid", "tanh"};

struct ImplicitModel {
  SparseMatrix a;
  SparseMatrix b;
  SparseMatrix c;
  SparseMatrix d;
  Activation activation = Activation::relu;
  double negative_slope = 0;  ///< Of the leaky ReLU, from 0 to 1.
  OutputFunction output = OutputFunction::identity;

  [[nodiscard]] Index states() const { return a.rows; }
  [[nodiscard]] Index inputs() const { return b.cols - 1; }
  [[nodiscard]] Index outputs() const { return c.rows; }
  /// The entries of all four matrices, and so the biases too.
  [[nodiscard]] std::int64_t weights() const {
    return std::int64_t{a.nonzeros()} + b.nonzeros() + c.nonzeros() + d.nonzeros();
  }
  bool operator==(const ImplicitModel&) const = default;
};

/// A feed-forward network in its exact implicit form, with a state for each unit.
struct Network {
  ImplicitModel exact;
  /// The number of states in each layer, in order. A state depends on earlier layers only.
  std::vector<Index> layers;
};

/// Throws InputError unless the shapes agree, the indices are in range and the numbers are finite.
void validate(const ImplicitModel& model);

/// The largest sum of magnitudes in a row.
[[nodiscard]] double infinity_norm(const SparseMatrix& matrix);

struct PredictOptions : Limits {
  double tolerance = 1e-12;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"tolerance", "Largest last change of a state, over the size of its terms",
                     1e-14, 1e-1},
          self.tolerance);
    Limits::describe(self, visit);
  }
};

struct Prediction {
  Status status = Status::done;
  DenseArray outputs;           ///< Samples × outputs. Empty unless the status is `done`.
  std::int64_t iterations = 0;  ///< The most sweeps that a sample needed.
  double seconds = 0;
};

/// Finds the fixed point for each row of `inputs`, which is dense or sparse. Throws InputError
/// unless A is strictly lower triangular or ‖A‖∞ < 1.
[[nodiscard]] Prediction predict(const ImplicitModel& model, const Matrix& inputs,
                                 const PredictOptions& options = {}, const Control& control = {});

}  // namespace infimum
