// Products of shallow blocks, with a tile of the result held in vector registers. Include it as
// linalg/vector_loop.hpp says.
#if defined(INFIMUM_REGISTER_TILE) == defined(HWY_TARGET_TOGGLE)
#ifdef INFIMUM_REGISTER_TILE
#undef INFIMUM_REGISTER_TILE
#else
#define INFIMUM_REGISTER_TILE
#endif

#include "linalg/dense/dense_matrix.hpp"
#include "linalg/vector_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace infimum::linalg::HWY_NAMESPACE {

/// Columns are handled this many at a time.
constexpr Index kGroup = 4;
constexpr Index kMostDepth = 64;

/// Calls body.operator()<count>(), for a count from 1 to kGroup.
template <class Body>
HWY_INLINE void with_width(Index count, const Body& body) {
  switch (count) {
    case 1:
      return body.template operator()<1>();
    case 2:
      return body.template operator()<2>();
    case 3:
      return body.template operator()<3>();
    default:
      return body.template operator()<kGroup>();
  }
}

/// c -= l × weights, in the vectors of rows that `at` names.
template <Index kWidth, class... At>
HWY_INLINE void update_tile(const DenseView& c, const DenseView& l, const double* weights,
                            At... at) {
  constexpr Index kHeight = sizeof...(At);
  Vec sums[kWidth][kHeight];
  for (Index j = 0; j < kWidth; ++j) {
    Index i = 0;
    ((sums[j][i++] = at.load(c.start_of(j))), ...);
  }
  const double* column = l.data;
  for (Index p = 0; p < l.cols; ++p, column += l.stride) {
    const Vec entries[] = {at.load(column)...};
    for (Index j = 0; j < kWidth; ++j) {
      const Vec weight = all(weights[p * kWidth + j]);
      for (Index i = 0; i < kHeight; ++i)
        sums[j][i] = hn::NegMulAdd(entries[i], weight, sums[j][i]);
    }
  }
  for (Index j = 0; j < kWidth; ++j) {
    Index i = 0;
    (at.store(sums[j][i++], c.start_of(j)), ...);
  }
}

/// c -= l × weights, for kWidth columns. The weights are stored by rows.
template <Index kWidth>
HWY_INLINE void update_columns(const DenseView& c, const DenseView& l, const double* weights) {
  const auto lanes = static_cast<Index>(hn::Lanes(kTag));
  Index i = 0;
  for (; i + 2 * lanes <= c.rows; i += 2 * lanes) {
    update_tile<kWidth>(c, l, weights, Whole{i}, Whole{i + lanes});
  }
  if (i + lanes < c.rows) {
    update_tile<kWidth>(c, l, weights, Whole{i}, Tail{i + lanes, c.rows - i - lanes});
  } else if (i < c.rows) {
    update_tile<kWidth>(c, l, weights, Tail{i, c.rows - i});
  }
}

}  // namespace infimum::linalg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
