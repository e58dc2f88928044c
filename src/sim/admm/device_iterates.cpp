#include "sim/admm/iterates.hpp"

namespace infimum::sim {
namespace {

/// As the program's struct of this name.
struct DeviceRow {
  float weight;
  float radius;
  std::int32_t excluded;
};

/// The iterates stay on the device. Only residuals and the final points come back.
class DeviceIterates final : public Iterates {
 public:
  using Buffer = ComputeDevice::Buffer;

  DeviceIterates(const RowBlock& block, Range rows, AdmmForm form, ComputeDevice& device)
      : device_(device),
        order_(block.order()),
        is_consensus_(form == AdmmForm::consensus),
        host_(block.start.view().col_range(rows.first, rows.size)) {
    std::vector<DeviceRow> infos;
    for (const BlockRow& row : std::span(block.rows).subspan(rows.first, rows.size)) {
      infos.push_back({static_cast<float>(row.weight), float_radius(row.radius), row.excluded});
    }
    rows_ = upload(std::span(infos));
    penalty_ = upload(FloatRows(block.penalty).all());
    ball_ = upload(FloatRows(block.ball).all());
    cross_ = upload(FloatRows(block.cross.view().col_range(rows.first, rows.size)).all());
    z_ = upload(host_.all());
    const FloatRows zeros(rows.size, order_);
    for (Buffer* buffer : {&x_, &u_, &rhs_}) *buffer = upload(zeros.all());
    sparse_ = is_consensus_ ? upload(host_.all()) : z_;
    if (is_consensus_) {
      sparse_dual_ = upload(zeros.all());
      ball_dual_ = upload(zeros.all());
    }
    inverse_ = device.allocate(sizeof(float) * order_ * host_.stride());
    residuals_ = device.allocate(sizeof(RowResiduals) * rows.size);
  }

  void set_inverse(const FloatRows& inverse) override {
    device_.write(inverse_, std::as_bytes(inverse.all()));
  }

  void configure(float lambda, float rho, float dual_factor) override {
    lambda_ = lambda;
    rho_ = rho;
    for (const Buffer& dual : {u_, sparse_dual_, ball_dual_}) {
      if (dual) device_.launch("scale", host_.count(), {host_.stride(), dual_factor, dual});
    }
    device_.launch("prepare", host_.count(), {host_.stride(), 1 / rho, cross_, z_, u_, rhs_});
  }

  void step() override {
    device_.multiply(x_, rhs_, inverse_, host_.count(), order_, host_.stride());
    if (is_consensus_) {
      device_.launch("consensus_step", host_.count(),
                     {host_.stride(), lambda_ / rho_, 1 / rho_, rows_, penalty_, ball_, cross_, x_,
                      z_, u_, rhs_, residuals_, sparse_, sparse_dual_, ball_dual_});
    } else {
      device_.launch("two_block_step", host_.count(),
                     {host_.stride(), lambda_ / rho_, 1 / rho_, rows_, penalty_, ball_, cross_, x_,
                      z_, u_, rhs_, residuals_});
    }
  }

  std::vector<RowResiduals> residuals() override {
    std::vector<RowResiduals> residuals(host_.count());
    device_.read(residuals_, std::as_writable_bytes(std::span(residuals)));
    return residuals;
  }

  const FloatRows& points() override {
    device_.read(sparse_, std::as_writable_bytes(host_.all()));
    return host_;
  }

 private:
  template <class Value>
  Buffer upload(std::span<Value> values) {
    Buffer buffer = device_.allocate(values.size_bytes());
    device_.write(buffer, std::as_bytes(values));
    return buffer;
  }

  ComputeDevice& device_;
  Index order_;
  bool is_consensus_;
  FloatRows host_;
  float lambda_ = 0;
  float rho_ = 1;
  Buffer rows_, penalty_, ball_, cross_, inverse_, residuals_;
  Buffer z_, x_, u_, rhs_, sparse_, sparse_dual_, ball_dual_;
};

}  // namespace

std::unique_ptr<Iterates> device_iterates(const RowBlock& block, Range rows, AdmmForm form,
                                          ComputeDevice& device) {
  return std::make_unique<DeviceIterates>(block, rows, form, device);
}

}  // namespace infimum::sim
