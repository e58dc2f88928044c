#include "l1/signal/interleaved_design.hpp"

#include <utility>

namespace infimum::l1 {
namespace {

Vector channel_of(In all, std::size_t channel, std::size_t width) {
  Vector one(all.size() / width);
  for (std::size_t k = 0; k < one.size(); ++k) one[k] = all[k * width + channel];
  return one;
}

void add_to_channel(Out all, std::size_t channel, double scale, In one) {
  const std::size_t width = all.size() / one.size();
  for (std::size_t k = 0; k < one.size(); ++k) all[k * width + channel] += scale * one[k];
}

}  // namespace

InterleavedDesign::InterleavedDesign(std::vector<Part> parts, Index in_width, Index out_width)
    : GivenDesign(parts.front().matrix->rows() * out_width, parts.front().matrix->cols() * in_width,
                  parts.front().matrix->context()),
      parts_(std::move(parts)),
      in_width_(in_width),
      out_width_(out_width),
      norms_{Vector(rows()), Vector(cols())} {
  for (const Part& part : parts_) {
    const LineNorms own = checked_norms(*part.matrix, {}, false);
    for (const Term& term : part.terms) {
      add_to_channel(norms_.rows, term.out, 1, own.rows);
      add_to_channel(norms_.cols, term.in, 1, own.cols);
    }
  }
}

Vector InterleavedDesign::product(In vector, bool is_transposed) const {
  Vector result(is_transposed ? cols() : rows());
  for (const auto& [matrix, terms] : parts_) {
    for (const auto [in, out, sign] : terms) {
      if (is_transposed) {
        add_to_channel(result, in, sign,
                       matrix->multiply_transposed(channel_of(vector, out, out_width_)));
      } else {
        add_to_channel(result, out, sign, matrix->multiply(channel_of(vector, in, in_width_)));
      }
    }
  }
  return result;
}

void InterleavedDesign::read_columns(std::span<const Index> columns,
                                     const linalg::DenseView& out) const {
  for (Index k = 0; k < out.cols; ++k) {
    const Index inner = columns[k] / in_width_;
    Vector whole(rows());
    for (const Part& part : parts_) {
      for_each_column(*part.matrix, {&inner, 1}, [&](Index, In column) {
        for (const Term& term : part.terms) {
          if (term.in == columns[k] % in_width_) add_to_channel(whole, term.out, term.sign, column);
        }
      });
    }
    std::copy_n(whole.begin() + own_rows().first, out.rows, out.column(k).begin());
  }
}

double InterleavedDesign::work() const {
  double sum = 0;
  for (const Part& part : parts_)
    sum += part.matrix->work() * static_cast<double>(part.terms.size());
  return sum;
}

bool InterleavedDesign::has_quick_norms() const {
  return std::ranges::all_of(parts_, [](const Part& p) { return p.matrix->has_quick_norms(); });
}

bool InterleavedDesign::is_single_precision() const {
  return std::ranges::any_of(parts_, [](const Part& p) { return p.matrix->is_single_precision(); });
}

}  // namespace infimum::l1
