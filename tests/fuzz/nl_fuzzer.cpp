// An .nl file is refused with an InputError, or gives a valid model and a start of its size.
#include "formats/ampl/ampl_files.hpp"
#include "scratch_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace fuzz = infimum::fuzz;
  infimum::formats::NlModel model;
  try {
    model = infimum::formats::read_nl(fuzz::input_file(data, size), {});
  } catch (const infimum::InputError& error) {
    fuzz::require(!error.file().empty(), "an error names its file");
    return 0;
  }
  validate(model.lp);
  fuzz::require(model.start.empty() || std::ssize(model.start) == model.lp.cols(),
                "the start fits");
  return 0;
}
