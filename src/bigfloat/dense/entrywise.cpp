#include "bigfloat/dense/entrywise.hpp"

#include "bigfloat/number/entry_product.hpp"

namespace infimum::bigfloat {
namespace {

template <class Visitor>
void for_each_entry(const View& a, Visitor visit) {
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j) visit(i, j);
  }
}

/// Calls change(word) with the word of sign and exponent of each entry that is not zero.
template <class Change>
void change_last_words(const View& a, Change change) {
  for_each_entry(a, [&](Index i, Index j) {
    if (!a.entry(i, j).is_zero()) change(a.at(i, j)[limbs_for(a.precision)]);
  });
}

}  // namespace

void copy(const View& a, const View& source) {
  for_each_entry(a, [&](Index i, Index j) { a.copy_entry(i, j, source.at(i, j)); });
}

BigMatrix copy_of(const View& source) {
  BigMatrix result(source.rows, source.cols, source.precision);
  copy(result, source);
  return result;
}

BigMatrix rounded(const View& source, int precision) {
  BigMatrix result(source.rows, source.cols, precision);
  for_each_entry(source, [&](Index i, Index j) {
    assign(result.words(i, j), precision,
           [&](mpfr_ptr entry) { mpfr_set(entry, source(i, j).get(), MPFR_RNDN); });
  });
  return result;
}

void add(const View& a, const View& b) {
  for_each_entry(
      a, [&](Index i, Index j) { update(a.at(i, j), a.precision, mpfr_add, b(i, j).get()); });
}

void subtract(const View& a, const View& b) {
  for_each_entry(
      a, [&](Index i, Index j) { update(a.at(i, j), a.precision, mpfr_sub, b(i, j).get()); });
}

void negate(const View& a) {
  change_last_words(a, [](Limb& word) { word ^= 1U; });
}

void halve(const View& a) {
  change_last_words(a, [](Limb& word) { word -= 2; });
}

void scale(const View& a, const Real& factor) {
  const BigMatrix storage(1, 1, a.precision);
  const View rounded = storage;
  rounded.set(0, 0, factor);
  for_each_entry(a, [&](Index i, Index j) {
    multiply_entries(a.at(i, j), a.at(i, j), rounded.data, a.precision);
  });
}

void add_scaled(const View& a, const Real& factor, const View& b) {
  const BigMatrix storage(1, 2, a.precision);
  const View own = storage;  // The factor, and a term.
  own.set(0, 0, factor);
  for_each_entry(a, [&](Index i, Index j) {
    multiply_entries(own.at(0, 1), own.at(0, 0), b.at(i, j), a.precision);
    update(a.at(i, j), a.precision, mpfr_add, own(0, 1).get());
  });
}

void add_to_diagonal(const View& a, const Real& value) {
  for (Index i = 0; i < a.rows; ++i) update(a.at(i, i), a.precision, mpfr_add, value.get());
}

void mirror_lower(const View& a) {
  for (Index i = 1; i < a.rows; ++i) copy(a.transposed().block(i, 0, 1, i), a.block(i, 0, 1, i));
}

void symmetrise(const View& a) {
  for (Index i = 1; i < a.rows; ++i) {
    add(a.block(i, 0, 1, i), a.transposed().block(i, 0, 1, i));
    halve(a.block(i, 0, 1, i));
  }
  mirror_lower(a);
}

Real largest_magnitude(const View& a) {
  Real largest(0.0, a.precision);
  for_each_entry(a, [&](Index i, Index j) {
    const MpfrView entry = a(i, j);
    if (mpfr_cmpabs(entry.get(), largest.get()) > 0)
      mpfr_abs(largest.get(), entry.get(), MPFR_RNDN);
  });
  return largest;
}

Real trace(const View& a) {
  Real sum(0.0, a.precision);
  for (Index i = 0; i < a.rows; ++i) mpfr_add(sum.get(), sum.get(), a(i, i).get(), MPFR_RNDN);
  return sum;
}

}  // namespace infimum::bigfloat
