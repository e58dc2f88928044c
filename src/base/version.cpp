#include "base/version.hpp"

namespace infimum {

const char* version() {
  return INFIMUM_VERSION;
}

}  // namespace infimum
