// A file is refused with an InputError, or gives a valid model that survives being written and
// read.
#include <string_view>

#include "base/module.hpp"
#include "formats/onnx/graph.hpp"
#include "infimum/error.hpp"
#include "infimum/sim_files.hpp"
#include "scratch_file.hpp"

namespace infimum {

/// The protobuf module is linked in, so that the fuzzer sees its branches.
void* find_in_module(std::string_view /*built*/, const char* /*symbol*/, std::string_view /*what*/,
                     bool /*is_global*/) {
  return reinterpret_cast<void*>(&infimum_parse_onnx);
}

/// A small machine keeps each run quick.
std::size_t available_memory() {
  return std::size_t{4} << 20U;
}

}  // namespace infimum

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace infimum;
  const std::filesystem::path path = fuzz::input_file(data, size);
  ImplicitModel model;
  try {
    model = size > 0 && data[0] == 'P' ? read_implicit_model(path) : read_network(path).exact;
  } catch (const InputError& error) {
    fuzz::require(!error.file().empty(), "an error names its file");
    return 0;
  }
  write_implicit_model(fuzz::scratch_path("output.npz"), model);
  fuzz::require(read_implicit_model(fuzz::scratch_path("output.npz")) == model,
                "the model survives");
  return 0;
}
