// Π(v) = v - Wᵀ(Wv - b̃), in one pass over the orthonormal rows W.
#include <type_traits>

#include "l1/pursuit/orthonormal_rows.hpp"
#include "l1/pursuit/projection_kernel.hpp"
#include "l1/pursuit/projector.hpp"

namespace infimum::l1 {
namespace {

/// A thread is worth waking for this many bytes.
constexpr std::size_t kLeastThreadBytes = std::size_t{256} << 10;
/// In time: a pass waits for memory.
constexpr double kFlopsPerByte = 20;

template <class Real>
class DenseProjector final : public Projector {
 public:
  DenseProjector(const DenseDesign& a, const PursuitMatrix& matrix, double gamma, double bytes)
      : a_(a),
        matrix_(matrix),
        rows_(a, matrix.scaled().mapped(Vector(a.rows(), 1 / matrix.row_norm())), gamma, bytes),
        gamma_(gamma),
        threads_(static_cast<int>(std::clamp<std::size_t>(bytes_per_pass() / kLeastThreadBytes, 1,
                                                          a.context().threads()))),
        v_(rows_.length()),
        sums_(rows_.length() * threads_),
        misfit_(a.rows()) {}

  [[nodiscard]] OrthonormalRows<Real>& rows() { return rows_; }

  void set_right_hand_side(In b) override {
    // The rows' scale holds that of the scaled matrix, which b has already.
    const Vector scale = matrix_.scaled().mapped(Vector(b.size(), 1.0));
    Vector given(b.size());
    for (std::size_t i = 0; i < b.size(); ++i) given[i] = b[i] / scale[i];
    unit_ = norm(b) / matrix_.row_norm();
    const Vector target = rows_.to_rows(times(1 / unit_, given));
    target_.assign(target.begin(), target.end());
  }

  void project(Out v) override {
    const std::size_t length = rows_.length();
    const double inverse_unit = 1 / unit_;
    for (std::size_t j = 0; j < v.size(); ++j)
      v_.data()[j] = static_cast<Real>(v[j] * inverse_unit);
    std::fill_n(sums_.data(), length * threads_, Real{0});
    pass_over_rows();
    shift_.assign(v.size(), 0);
    for (int thread = 0; thread < threads_; ++thread) {
      const Real* sum = sums_.data() + length * thread;
      for (std::size_t j = 0; j < v.size(); ++j) shift_[j] += sum[j];
    }
    a_.context().cluster().sum(shift_);
    add(v, -unit_, shift_);
  }

  [[nodiscard]] Vector multipliers() const override {
    Vector misfit(misfit_.begin(), misfit_.end());
    a_.context().cluster().sum(misfit);
    Vector w = rows_.from_rows(misfit);
    const Vector scale = matrix_.scaled().mapped(Vector(w.size(), 1.0));
    for (std::size_t i = 0; i < w.size(); ++i) w[i] *= unit_ / scale[i];
    return w;
  }

  [[nodiscard]] bool is_rough() const override { return std::is_same_v<Real, float>; }
  [[nodiscard]] bool has_independent_rows() const override { return is_rough() && gamma_ == 0; }
  [[nodiscard]] std::int64_t bytes_per_pass() const override {
    return static_cast<std::int64_t>(sizeof(Real) * rows_.length() * a_.own_rows().size);
  }

 private:
  void pass_over_rows() {
    const MappedPrefetcher prefetcher = rows_.store().prefetcher();
    const std::size_t length = rows_.length();
    const std::size_t row_bytes = sizeof(Real) * length;
    const Range own = a_.own_rows();
    const auto step =
        static_cast<Index>(std::max<std::size_t>(prefetcher.block_bytes() / row_bytes, 1));
    const double flops = kFlopsPerByte * static_cast<double>(bytes_per_pass());
    a_.context().pool().run(threads_, flops, [&](int thread) {
      const Range mine = Range{0, own.size}.part(thread, threads_);
      for (Index first = mine.first; first < mine.end(); first += step) {
        const Index count = std::min(step, mine.end() - first);
        prefetcher.prefetch(row_bytes * (first + count), row_bytes * step);
        run_row_pass(RowPass<Real>{rows_.store().data() + length * first, count, length, v_.data(),
                                   &target_[own.first + first], &misfit_[own.first + first],
                                   sums_.data() + length * thread});
        prefetcher.release(row_bytes * first, row_bytes * count);
      }
    });
  }

  const DenseDesign& a_;
  const PursuitMatrix& matrix_;
  OrthonormalRows<Real> rows_;
  double gamma_;
  int threads_;
  double unit_ = 1;  ///< Of v, which keeps it within the range of single precision.
  Buffer<Real> v_;
  Buffer<Real> sums_;  ///< One for each thread.
  std::vector<Real> target_;
  std::vector<Real> misfit_;  ///< Zero outside this rank's rows.
  Vector shift_;
};

template <class Real>
std::unique_ptr<Projector> try_projector(const DenseDesign& a, const PursuitMatrix& matrix,
                                         double gamma, double bytes) {
  if (OrthonormalRows<Real>::least_bytes(a.rows()) > bytes) return nullptr;
  auto projector = std::make_unique<DenseProjector<Real>>(a, matrix, gamma, bytes);
  if (!projector->rows().factor()) return nullptr;
  projector->rows().compute_rows();
  return projector;
}

}  // namespace

std::unique_ptr<Projector> make_dense_projector(const PursuitMatrix& matrix, double gamma,
                                                bool may_be_rough, double bytes) {
  const auto* dense = dynamic_cast<const DenseDesign*>(&matrix.given());
  // The factor of a tall matrix would outgrow the matrix.
  if (dense == nullptr || dense->rows() / 2 > dense->cols()) return nullptr;
  auto rough = may_be_rough ? try_projector<float>(*dense, matrix, gamma, bytes) : nullptr;
  return rough ? std::move(rough) : try_projector<double>(*dense, matrix, gamma, bytes);
}

}  // namespace infimum::l1
