#pragma once
#include <cstdio>
#include <cstdlib>
namespace infimum {
inline double knob(const char* name, double fallback) {
  const char* v = std::getenv(name);
  return v ? std::atof(v) : fallback;
}
}  // namespace infimum
