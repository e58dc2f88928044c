#include "linalg/dense/blas.hpp"
#include "sim/admm/iterates.hpp"

namespace infimum::sim {
namespace {

class CpuIterates final : public Iterates {
 public:
  CpuIterates(const RowBlock& block, Range rows, AdmmForm form)
      : order_(block.order()),
        rows_(std::span(block.rows).subspan(rows.first, rows.size)),
        is_consensus_(form == AdmmForm::consensus),
        penalty_(block.penalty),
        ball_(block.ball),
        cross_(block.cross.view().col_range(rows.first, rows.size)),
        z_(block.start.view().col_range(rows.first, rows.size)),
        x_(rows.size, order_),
        u_(rows.size, order_),
        rhs_(rows.size, order_),
        residuals_(rows.size) {
    if (!is_consensus_) return;
    sparse_ = FloatRows(block.start.view().col_range(rows.first, rows.size));
    sparse_dual_ = FloatRows(rows.size, order_);
    ball_dual_ = FloatRows(rows.size, order_);
  }

  void set_inverse(const FloatRows& inverse) override { inverse_ = inverse.row(0); }

  void configure(float lambda, float rho, float dual_factor) override {
    lambda_ = lambda;
    rho_ = rho;
    for (const FloatRows* dual : {&u_, &sparse_dual_, &ball_dual_}) {
      for (float& value : dual->all()) value *= dual_factor;
    }
    for (std::size_t k = 0; k < rhs_.all().size(); ++k) {
      rhs_.all()[k] = cross_.all()[k] / rho + z_.all()[k] - u_.all()[k];
    }
  }

  void step() override {
    linalg::set_product_by_square(x_.row(0), rhs_.row(0), inverse_, x_.count(), order_,
                                  x_.stride());
    const auto prox = is_consensus_ ? kernels_.consensus_step : kernels_.two_block_step;
    for (Index k = 0; k < x_.count(); ++k) {
      const BlockRow& row = rows_[k];
      residuals_[k] = prox({x_.stride(), lambda_ / rho_ * static_cast<float>(row.weight),
                            float_radius(row.radius), row.excluded, 1 / rho_, penalty_.row(0),
                            ball_.row(0), cross_.row(k), x_.row(k), z_.row(k), u_.row(k),
                            rhs_.row(k), sparse_.row(k), sparse_dual_.row(k), ball_dual_.row(k)});
    }
  }

  std::vector<RowResiduals> residuals() override { return residuals_; }
  const FloatRows& points() override { return is_consensus_ ? sparse_ : z_; }

 private:
  Index order_;
  std::span<const BlockRow> rows_;
  bool is_consensus_;
  SimKernels kernels_ = sim_kernels();
  const float* inverse_ = nullptr;
  float lambda_ = 0;
  float rho_ = 1;
  FloatRows penalty_, ball_, cross_, z_, x_, u_, rhs_, sparse_, sparse_dual_, ball_dual_;
  std::vector<RowResiduals> residuals_;
};

}  // namespace

std::unique_ptr<Iterates> cpu_iterates(const RowBlock& block, Range rows, AdmmForm form) {
  return std::make_unique<CpuIterates>(block, rows, form);
}

}  // namespace infimum::sim
