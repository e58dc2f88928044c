#include "l1/design/dense_design.hpp"

#include <cstdint>

#include "infimum/error.hpp"
#include "l1/design/line_kernels.hpp"
#include "linalg/dense/blas.hpp"
#include "linalg/dense/dense_kernels.hpp"
#include "parallel/parallel_for.hpp"

namespace infimum::l1 {
namespace {

using linalg::DenseView;

/// A mapped matrix may keep this share of the memory; the rest is for factors and working sets.
constexpr double kResidentShare = 0.25;
/// Converted numbers are used while they are still in the cache.
constexpr std::size_t kConvertedBlockBytes = std::size_t{256} << 10;
/// Rows that are gathered together, so that each write fills a cache line.
constexpr Index kGatheredRows = 8;
/// In time: each is a cache miss.
constexpr double kFlopsPerGatheredEntry = 100;
constexpr double kPassEntriesPerGather = 16;

std::size_t bytes_of(const DenseArray& array) {
  return size_of(array.element) * array.rows * array.cols;
}

}  // namespace

DenseDesign::DenseDesign(const DenseArray& array, const L1Context& context)
    : GivenDesign(array.rows, array.cols, context),
      array_(array),
      prefetcher_(array.data, bytes_of(array),
                  array.is_mapped && static_cast<double>(bytes_of(array)) >
                                         kResidentShare * context.memory() *
                                             (by_rows() ? context.cluster().size() : 1)) {
  if (array.data == nullptr) throw InputError("A has no data");
}

bool DenseDesign::is_direct() const {
  return array_.element == Element::float64 && !array_.swapped_bytes &&
         reinterpret_cast<std::uintptr_t>(array_.data) % alignof(double) == 0;
}

void DenseDesign::scan(Range some_rows, Range columns, const Visit& visit) const {
  const Range lines = by_rows() ? some_rows : columns;
  const Range part = by_rows() ? columns : some_rows;
  const Index length = by_rows() ? cols() : rows();
  const std::size_t line_bytes = size_of(array_.element) * length;
  const auto lines_in = [&](std::size_t bytes, std::size_t each) {
    return static_cast<Index>(std::clamp<std::size_t>(bytes / each, 1, std::max(lines.size, 1)));
  };
  if (part.size == 0) return;
  const Index step = lines_in(prefetcher_.block_bytes(), line_bytes);
  const Index converted_step = lines_in(kConvertedBlockBytes, sizeof(double) * part.size);
  Vector converted(is_direct() ? 0 : static_cast<std::size_t>(converted_step) * part.size);

  for (Index first = lines.first; first < lines.end();
       first += std::min(step, lines.end() - first)) {
    const Index count = std::min(step, lines.end() - first);
    if (first + count < lines.end() && part.size == length) {
      prefetcher_.prefetch(line_bytes * (first + count), line_bytes * step);
    }
    const auto offset = [&](Index line) {
      return static_cast<std::size_t>(line) * length + part.first;
    };
    if (is_direct()) {
      auto* data = const_cast<double*>(static_cast<const double*>(array_.data));
      visit({data + offset(first), part.size, count, length}, first);
    }
    for (Index done = 0; !is_direct() && done < count; done += converted_step) {
      const DenseView block{converted.data(), part.size, std::min(converted_step, count - done),
                            part.size};
      for (Index k = 0; k < block.cols; ++k) array_.read(offset(first + done + k), block.column(k));
      visit(block, first + done);
    }
    prefetcher_.release(line_bytes * first, line_bytes * count);
  }
}

Vector DenseDesign::product(In vector, bool transposed) const {
  Vector result(transposed ? cols() : rows());
  const Index start = by_rows() ? 0 : own_rows().first;
  scan({0, cols()}, [&](const DenseView& lines, Index first) {
    if (transposed == by_rows()) {
      linalg::add_product(Out(result).subspan(start, lines.rows), lines, linalg::Form::plain,
                          vector.subspan(first, lines.cols));
    } else {
      linalg::add_product(Out(result).subspan(first, lines.cols), lines, linalg::Form::transposed,
                          vector.subspan(start, lines.rows));
    }
  });
  context().cluster().sum(result);
  return result;
}

Vector DenseDesign::multiply(In x) const {
  return product(x, false);
}

Vector DenseDesign::multiply_transposed(In y) const {
  return product(y, true);
}

Vector DenseDesign::multiply_support(In x) const {
  const std::vector<Index> support = support_of(x);
  const double cost_each = by_rows() ? kPassEntriesPerGather : 1;
  if (!is_direct() || cost_each * static_cast<double>(support.size()) >= cols()) return multiply(x);
  Vector y(rows());
  const Out own = Out(y).subspan(own_rows().first, own_rows().size);
  if (by_rows()) {
    scan({0, cols()}, [&](const DenseView& lines, Index first) {
      for (Index k = 0; k < lines.cols; ++k) {
        double sum = 0;
        for (const Index j : support) sum += lines(j, k) * x[j];
        y[first + k] = sum;
      }
    });
  } else {
    for (const Index j : support) {
      scan({j, 1}, [&](const DenseView& line, Index) {
        linalg::dense_kernels().add_scaled(own, x[j], line.data);
      });
    }
  }
  context().cluster().sum(y);
  return y;
}

std::optional<DenseView> DenseDesign::in_place() const {
  if (by_rows() || !is_direct() || prefetcher_.streams()) return std::nullopt;
  return DenseView{const_cast<double*>(static_cast<const double*>(array_.data)), rows(), cols(),
                   rows()};
}

void DenseDesign::read_row_block(Range some_rows, const DenseView& out) const {
  scan(some_rows, {0, cols()}, [&](const DenseView& lines, Index first) {
    if (!by_rows()) return out.col_range(first, lines.cols).copy_from(lines);
    for (Index group = 0; group < lines.cols; group += kGatheredRows) {
      const Index end = std::min(group + kGatheredRows, lines.cols);
      for (Index j = 0; j < out.cols; ++j) {
        for (Index i = group; i < end; ++i) out(first - some_rows.first + i, j) = lines(j, i);
      }
    }
  });
}

void DenseDesign::read_columns(std::span<const Index> columns, const DenseView& out) const {
  if (!by_rows()) {
    for (Index k = 0; k < out.cols; ++k) {
      scan({columns[k], 1},
           [&](const DenseView& line, Index) { out.col_range(k, 1).copy_from(line); });
    }
    return;
  }
  scan({0, cols()}, [&](const DenseView& lines, Index first) {
    const Index shift = first - own_rows().first;
    const double flops = kFlopsPerGatheredEntry * lines.cols * out.cols;
    for_each_share(context().pool(), lines.cols, flops, [&](Range share) {
      for (Index group = share.first; group < share.end(); group += kGatheredRows) {
        const Index end = std::min(group + kGatheredRows, share.end());
        for (Index k = 0; k < out.cols; ++k) {
          for (Index i = group; i < end; ++i) out(shift + i, k) = lines(columns[k], i);
        }
      }
    });
  });
}

LineNorms DenseDesign::line_norms(In centres) const {
  LineNorms norms{Vector(rows()), Vector(cols())};
  const Vector zeros(centres.empty() ? cols() : 0);
  const double* centre = centres.empty() ? zeros.data() : centres.data();
  double* across = by_rows() ? norms.cols.data() : norms.rows.data() + own_rows().first;
  scan({0, cols()}, [&](const DenseView& lines, Index first) {
    const auto add_line = [&](Index line, auto centre_of) {
      const double* entries = &lines(0, line);
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index k = 0; k < lines.rows; ++k) {
        const double entry = entries[k] - centre_of(k);
        across[k] += entry * entry;
        sum += entry * entry;
      }
      return sum;
    };
    for (Index line = 0; line < lines.cols; ++line) {
      if (by_rows()) {
        norms.rows[first + line] = add_line(line, [&](Index j) { return centre[j]; });
      } else {
        norms.cols[first + line] =
            add_line(line, [mean = centre[first + line]](Index) { return mean; });
      }
    }
  });
  context().cluster().sum(norms.rows);
  context().cluster().sum(norms.cols);
  return norms;
}

Vector DenseDesign::column_squares(In centres, In scales) const {
  Vector squares(cols());
  const Vector zeros(centres.empty() ? cols() : 0);
  const Vector ones(scales.empty() ? rows() : 0, 1.0);
  const double* centre = centres.empty() ? zeros.data() : centres.data();
  const double* scale = scales.empty() ? ones.data() : scales.data();
  scan({0, cols()}, [&](const DenseView& lines, Index first) {
    for (Index k = 0; k < lines.cols; ++k) {
      if (by_rows()) {
        add_squared_deviations(squares, lines.column(k), centre, scale[first + k]);
      } else {
        squares[first + k] =
            squared_deviation(lines.column(k), centre[first + k], scale + own_rows().first);
      }
    }
  });
  context().cluster().sum(squares);
  return squares;
}

template <class Real>
void DenseDesign::read_rows(Range columns, In row_scale, Real* out, std::size_t stride) const {
  const Index top = own_rows().first;
  scan(columns, [&](const DenseView& lines, Index first) {
    const Index count = by_rows() ? lines.cols : lines.rows;
    for (Index k = 0; k < count; ++k) {
      const Index row = (by_rows() ? first : top) + k;
      const double scale = row_scale[row];
      Real* target = out + stride * (row - top) + (by_rows() ? 0 : first - columns.first);
      if (by_rows()) {
        for (Index j = 0; j < lines.rows; ++j) target[j] = static_cast<Real>(scale * lines(j, k));
      } else {
        for (Index j = 0; j < lines.cols; ++j) target[j] = static_cast<Real>(scale * lines(k, j));
      }
    }
  });
}

template void DenseDesign::read_rows(Range, In, float*, std::size_t) const;
template void DenseDesign::read_rows(Range, In, double*, std::size_t) const;

}  // namespace infimum::l1
