// As each file of a sampled program or of its solution, the input is refused or gives what was
// asked for.
#include "formats/sampled/pmp_info.hpp"
#include "formats/sampled/sampled_reader.hpp"
#include "formats/sampled/spectrum_files.hpp"
#include "infimum/error.hpp"
#include "scratch_file.hpp"

namespace {

using namespace infimum;
using namespace infimum::formats;

void require_block(const SampledBlock& block, const BlockRequest& request) {
  fuzz::require(block.c.rows() == request.shape.rows() && block.b.cols() == request.variables &&
                    block.b.rows() == request.kept_rows.size,
                "a block has its shape");
  static_cast<void>(block.c.to_string(0, 0));
}

void read_archive(const std::filesystem::path& path) {
  const SampledProgram head = read_sampled_head(path, 64, single_process());
  const SampledFolder folder(path);
  for (Index j = 0; j < std::ssize(head.shapes); ++j) {
    const BlockRequest request{head.shapes[j], head.variables(), 64, {0, head.shapes[j].rows()}};
    require_block(read_sampled_block(folder, j, request), request);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::filesystem::path path = fuzz::input_file(data, size);
  const BlockRequest request{{2, 3}, 1, 64, {static_cast<Index>(size % 3), 6}};
  const auto require_sampling = [](Index, const BlockSampling& sampling) {
    fuzz::require(sampling.order > 0 && !sampling.points.empty(), "a block has rows");
  };
  const std::function<void()> readers[] = {
      [&] { require_block(read_json_block(InputFile(path), request), request); },
      [&] { require_block(read_binary_block(*ByteSource::open(path), request), request); },
      [&] { read_pmp_info(InputFile(path), require_sampling); },
      [&] { read_slacks(InputFile(path), [](Index, const Decimals&) {}); },
      [&] { read_archive(path); }};
  for (const auto& read : readers) {
    try {
      read();
    } catch (const InputError& error) {
      fuzz::require(!error.file().empty(), "an error names its file");
    }
  }
  return 0;
}
