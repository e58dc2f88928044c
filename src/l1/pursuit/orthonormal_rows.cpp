#include "l1/pursuit/orthonormal_rows.hpp"

#include <limits>
#include <type_traits>
#include <utility>

#include "l1/pursuit/projection_kernel.hpp"
#include "linalg/dense/cholesky.hpp"

namespace infimum::l1 {
namespace {

constexpr Index kNarrowestPanel = 64;
constexpr Index kWidestPanel = 1024;
/// The multiplications of one panel, between two polls for a stop request.
constexpr double kPanelWork = 2e10;
/// Single precision serves while every row keeps this share of its squared norm.
constexpr double kLeastRoughPivot = 1e-2;
/// As a share of the diagonal: above the rounding errors of the Gram matrix.
constexpr double kRowRidge = 1e-12;

std::size_t round_up(std::size_t count) {
  return (count + kRowMultiple - 1) / kRowMultiple * kRowMultiple;
}

/// Long rows that start at one place in their pages would evict each other from the cache.
std::size_t padded_length(std::size_t count) {
  constexpr std::size_t kLongRow = 2048;
  constexpr std::size_t kHalfPage = 512;
  constexpr std::size_t kStagger = 5 * kRowMultiple;
  const std::size_t length = round_up(count);
  return length >= kLongRow && length % kHalfPage == 0 ? length + kStagger : length;
}

}  // namespace

template <class Real>
double OrthonormalRows<Real>::least_bytes(Index rows) {
  return static_cast<double>(sizeof(Real)) * rows * (rows + 2.0 * kNarrowestPanel);
}

template <class Real>
OrthonormalRows<Real>::OrthonormalRows(const DenseDesign& a, Vector row_scale, double gamma,
                                       double bytes)
    : a_(a),
      cluster_(a.context().cluster()),
      row_scale_(std::move(row_scale)),
      gamma_(gamma),
      bytes_(bytes),
      length_(padded_length(static_cast<std::size_t>(a.cols()) + (gamma > 0 ? a.rows() : 0))),
      lower_(static_cast<std::size_t>(a.rows()) * a.rows()) {
  const double rows = a.rows();
  const double fitting = (bytes / sizeof(Real) / rows - rows) / 2;
  const double width =
      std::min({fitting, kPanelWork / (rows * rows), static_cast<double>(length_) / cluster_.size(),
                double{kWidestPanel}});
  width_ = static_cast<Index>(
      round_up(static_cast<std::size_t>(std::max<double>(width, kNarrowestPanel))));
  panel_ = Buffer<Real>(static_cast<std::size_t>(width_) * a.rows());
  if (cluster_.size() > 1)
    parts_ = Buffer<Real>(static_cast<std::size_t>(width_) * a.own_rows().size * cluster_.size());
}

template <class Real>
Index OrthonormalRows<Real>::panels() const {
  return static_cast<Index>((length_ + width_ - 1) / width_);
}

template <class Real>
Real* OrthonormalRows<Real>::own_part(int rank) const {
  const std::size_t each = static_cast<std::size_t>(width_) * a_.own_rows().size;
  return cluster_.size() == 1 ? panel_.data() : parts_.data() + each * rank;
}

template <class Real>
void OrthonormalRows<Real>::gather_panels(Index first_panel) {
  a_.context().halt_together();
  const Range own = a_.own_rows();
  const std::size_t width = width_;
  for (int rank = 0; rank < cluster_.size(); ++rank) {
    const std::int64_t first = std::int64_t{first_panel + rank} * width_;
    const auto given = static_cast<Index>(std::clamp<std::int64_t>(a_.cols() - first, 0, width_));
    Real* part = own_part(rank);
    if (given < width_) std::fill_n(part, width * own.size, Real{0});
    if (given > 0) a_.read_rows({static_cast<Index>(first), given}, row_scale_, part, width);
    for (Index i = own.first; gamma_ > 0 && i < own.end(); ++i) {
      const std::int64_t place = std::int64_t{a_.cols()} + i - first;
      if (place >= 0 && place < width_)
        part[width * (i - own.first) + place] = static_cast<Real>(-gamma_ * row_scale_[i]);
    }
  }
  exchange_panels(true);
}

template <class Real>
void OrthonormalRows<Real>::exchange_panels(bool inwards) {
  if (cluster_.size() == 1) return;
  const std::size_t width = width_;
  std::vector<std::span<const std::byte>> outgoing;
  std::vector<std::span<std::byte>> incoming;
  for (int rank = 0; rank < cluster_.size(); ++rank) {
    const Range theirs = Range{0, a_.rows()}.part(rank, cluster_.size());
    const auto in_panel = std::as_writable_bytes(
        std::span(panel_.data() + width * theirs.first, width * theirs.size));
    const auto part = std::as_writable_bytes(std::span(own_part(rank), width * a_.own_rows().size));
    outgoing.emplace_back(inwards ? part : in_panel);
    incoming.push_back(inwards ? in_panel : part);
  }
  cluster_.exchange(outgoing, incoming);
}

template <class Real>
void OrthonormalRows<Real>::add_up_gram() {
  const std::size_t rows = a_.rows();
  for (std::size_t j = 0; cluster_.size() > 1 && j < rows; ++j) {
    Real* column = lower_.data() + j * rows + j;
    Vector values(column, column + rows - j);
    cluster_.sum(values);
    std::ranges::transform(values, column, [](double value) { return static_cast<Real>(value); });
  }
}

template <class Real>
bool OrthonormalRows<Real>::factor() {
  const Index rows = a_.rows();
  for (Index panel = 0; panel < panels(); panel += cluster_.size()) {
    gather_panels(panel);
    linalg::Lower<Real>::add_square(lower_.data(), rows, rows, 1, panel_.data(), width_, width_,
                                    linalg::Form::transposed);
  }
  add_up_gram();
  constexpr bool kIsRough = std::is_same_v<Real, float>;
  const auto diagonal = [&](std::size_t i) -> Real& { return lower_.data()[i * rows + i]; };
  Vector squares;
  for (Index i = 0; i < rows; ++i) {
    squares.push_back(diagonal(i));
    if (!kIsRough)
      diagonal(i) = static_cast<Real>(squares.back() > 0 ? squares.back() * (1 + kRowRidge) : 1);
  }
  double failed =
      linalg::factor_cholesky(lower_.data(), rows, rows, [&] { a_.context().halt_together(); }) ? 0
                                                                                                : 1;
  for (Index i = 0; kIsRough && i < rows; ++i) {
    if (!(diagonal(i) * diagonal(i) > kLeastRoughPivot * squares[i])) failed = 1;
  }
  cluster_.max({&failed, 1});
  return failed == 0;
}

template <class Real>
void OrthonormalRows<Real>::compute_rows() {
  const Index rows = a_.rows();
  const std::size_t width = width_;
  const std::size_t count = length_ * a_.own_rows().size;
  const double needed = sizeof(Real) * (static_cast<double>(count) + rows * (rows + 2.0 * width_));
  store_.emplace(count, needed > bytes_);
  for (Index panel = 0; panel < panels(); panel += cluster_.size()) {
    gather_panels(panel);
    linalg::Lower<Real>::solve_rows(lower_.data(), rows, rows, panel_.data(), width_, width_);
    exchange_panels(false);
    for (int rank = 0; rank < cluster_.size() && panel + rank < panels(); ++rank) {
      const std::size_t first = width * (panel + rank);
      for (Index i = 0; i < a_.own_rows().size; ++i) {
        store_->write(length_ * i + first,
                      {own_part(rank) + width * i, std::min(width, length_ - first)});
      }
    }
  }
  store_->finish();
  panel_ = Buffer<Real>();
  parts_ = Buffer<Real>();
}

template <class Real>
Vector OrthonormalRows<Real>::to_rows(In b) const {
  std::vector<Real> x(b.size());
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = static_cast<Real>(row_scale_[i] * b[i]);
  linalg::Lower<Real>::solve(lower_.data(), a_.rows(), a_.rows(), linalg::Form::plain, x.data());
  return {x.begin(), x.end()};
}

template <class Real>
Vector OrthonormalRows<Real>::from_rows(In s) const {
  std::vector<Real> x(s.begin(), s.end());
  linalg::Lower<Real>::solve(lower_.data(), a_.rows(), a_.rows(), linalg::Form::transposed,
                             x.data());
  Vector w(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) w[i] = row_scale_[i] * x[i];
  a_.context().broadcast(w);
  return w;
}

template class OrthonormalRows<float>;
template class OrthonormalRows<double>;

}  // namespace infimum::l1
