#include "bigfloat/dense/real.hpp"

#include "bigfloat/dense/view.hpp"
#include "bigfloat/number/decimal.hpp"

namespace infimum::bigfloat {

Real Real::parse(std::string_view decimal, int precision) {
  BigMatrix entry(1, 1, precision);
  entry.set(0, 0, decimal);
  return View(entry).real(0, 0);
}

std::string Real::to_string() const {
  BigMatrix entry(1, 1, precision());
  View(entry).set(0, 0, *this);
  return entry.to_string(0, 0);
}

}  // namespace infimum::bigfloat
