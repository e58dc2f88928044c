#include "formats/onnx/protobuf_entry.hpp"

#include <string_view>

#include "base/module.hpp"
#include "infimum/error.hpp"

namespace infimum::formats::onnx {

void* protobuf_entry(const char* symbol) {
  constexpr std::string_view kOnnxModule = INFIMUM_ONNX_MODULE;
  if (kOnnxModule.empty()) {
    throw InputError(
        "infimum was built without ONNX; install it and protobuf, and build again "
        "with INFIMUM_ONNX on");
  }
  return find_in_module(kOnnxModule, symbol, "ONNX");
}

}  // namespace infimum::formats::onnx
