#include "lp/method_choice.hpp"

namespace infimum::lp {

LpMethod choose_method(const LinearProgram&, LpMethod) {
  return LpMethod::simplex;
}

}  // namespace infimum::lp
