#include <utility>

#include "l1/pursuit/projector.hpp"

namespace infimum::l1 {
namespace {

/// Each projection starts from the last, so this reduction keeps its error below ADMM's own step.
constexpr double kReduction = 1e-2;
constexpr double kRounding = 1e-15;
constexpr int kMostSteps = 500;

class IterativeProjector final : public Projector {
 public:
  IterativeProjector(const Design& a, double gamma) : a_(a), gamma_(gamma) {}

  void set_right_hand_side(In b) override {
    b_.assign(b.begin(), b.end());
    w_.assign(a_.rows(), 0);
    shift_.assign(a_.cols() + (gamma_ > 0 ? a_.rows() : 0), 0);
  }

  /// Conjugate gradients on ÃÃᵀw = Ãv - b; one step is exact for orthonormal rows.
  void project(Out v) override {
    Vector residual = combined(multiply(combined(v, -1, shift_)), -1, b_);
    Vector direction = residual;
    double square = dot(residual, residual);
    const double enough =
        std::max(kReduction * kReduction * square, kRounding * kRounding * dot(b_, b_));
    for (int step = 0; step < kMostSteps && square > enough; ++step) {
      if (step > 0) a_.context().halt_together();
      const Vector lifted = multiply_transposed(direction);
      const double length = square / dot(lifted, lifted);
      if (!std::isfinite(length)) break;
      add(w_, length, direction);
      add(shift_, length, lifted);
      add(residual, -length, multiply(lifted));
      const double previous = std::exchange(square, dot(residual, residual));
      direction = combined(residual, square / previous, direction);
    }
    add(v, -1, shift_);
  }

  [[nodiscard]] Vector multipliers() const override { return w_; }

 private:
  [[nodiscard]] Vector multiply(In v) const {
    Vector y = a_.multiply(v.first(a_.cols()));
    if (gamma_ > 0) add(y, -gamma_, v.subspan(a_.cols()));
    return y;
  }

  [[nodiscard]] Vector multiply_transposed(In y) const {
    Vector v = a_.multiply_transposed(y);
    v.resize(shift_.size());
    add(Out(v).subspan(a_.cols()), -gamma_, y);
    return v;
  }

  const Design& a_;
  double gamma_;
  Vector b_;
  Vector w_;
  Vector shift_;  ///< Ãᵀw.
};

}  // namespace

std::unique_ptr<Projector> make_iterative_projector(const Design& a, double gamma) {
  return std::make_unique<IterativeProjector>(a, gamma);
}

}  // namespace infimum::l1
