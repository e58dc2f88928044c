#include "run/sdp_input.hpp"

#include "formats/sampled/sampled_reader.hpp"
#include "formats/sampled/sampled_writer.hpp"
#include "formats/sdpb/program_share.hpp"
#include "parallel/mpi/messages.hpp"
#include "sdp/sampling/program_sampler.hpp"
#include "sdp/solver/memory_use.hpp"
#include "sdp/solver/placement.hpp"

namespace infimum {
namespace {

bool is_sampled(const std::filesystem::path& path, const Cluster& cluster) {
  bool is_one = false;
  fail_together(cluster, [&] { is_one = formats::SampledFolder::is_one(path); });
  require_same_on_ranks(cluster, is_one ? 1 : 0, "the program");
  return is_one;
}

/// Each thread reads whole blocks.
sdp::LoadedProgram read_into_layout(const std::filesystem::path& path, const SdpOptions& options,
                                    bool may_share, const StopToken* stop) {
  validate(options);
  const Cluster& cluster = options.ranks();
  const int precision = options.working_precision();
  sdp::LoadedProgram loaded{formats::read_sampled_head(path, precision, cluster)};
  SampledProgram& program = loaded.program;
  const SdpSizes sizes = sdp::sizes_of(program);
  const sdp::Layout layout =
      sdp::planned_layout(sdp::CostModel(precision).demands(sizes), cluster.size(), may_share);
  sdp::require_memory(sizes, layout, precision, 0, options);

  std::vector<Index> numbers;
  for (Index j = 0; j < std::ssize(layout); ++j) {
    if (layout[j].contains(cluster.rank())) numbers.push_back(j);
    if (layout[j].first == cluster.rank()) program.blocks[j];
  }
  fail_together(cluster, [&] {
    TaskPool pool(options.threads);
    std::vector<std::optional<formats::SampledFolder>> folders(pool.threads());
    pool.run(static_cast<Index>(numbers.size()), kAmpleFlops, [&](Index k) {
      std::optional<formats::SampledFolder>& folder = folders[TaskPool::worker()];
      const Index j = numbers[k];
      const int member = cluster.rank() - layout[j].first;
      const Range rows = sdp::rows_of_member(sizes.shapes[j].rows(), member, layout[j].size);
      SampledBlock block =
          formats::read_sampled_block(folder ? *folder : folder.emplace(path), j,
                                      {sizes.shapes[j], sizes.variables, precision, rows, stop});
      if (member == 0) {
        program.blocks.at(j) = std::move(block);
      } else {
        loaded.guest_rows = std::move(block.b);
      }
    });
  });
  return loaded;
}

}  // namespace

SampledProgram sample_file(const std::filesystem::path& path, const SdpOptions& options,
                           const StopToken* stop) {
  validate(options);
  sdp::ProgramSampler sampler(options, {.stop = stop});
  const formats::pmp::ProgramShare share = formats::pmp::read_share(
      path, options, std::bind_front(&sdp::ProgramSampler::take, &sampler), stop);
  return sampler.finish(share.head, share.numbers, share.count);
}

sdp::LoadedProgram load_program(const std::filesystem::path& path, const SdpOptions& options,
                                const StopToken* stop) {
  if (!is_sampled(path, options.ranks())) return {sample_file(path, options, stop)};
  return read_into_layout(path, options, sdp::can_share_blocks(options.ranks()), stop);
}

SampledProgram read_sampled_program(const std::filesystem::path& path, const SdpOptions& options,
                                    const StopToken* stop) {
  return read_into_layout(path, options, false, stop).program;
}

SdpSizes read_sdp_sizes(const std::filesystem::path& path, const SdpOptions& options,
                        const StopToken* stop) {
  if (formats::SampledFolder::is_one(path)) {
    return sdp::sizes_of(
        formats::read_sampled_head(path, BigMatrix::kLeastPrecision, single_process()));
  }
  SdpSizes sizes;
  const auto add_shape = [&](const PolynomialMatrix& matrix, Index degree) {
    try {
      sizes.shapes.push_back(sdp::sampled_shape(matrix, degree, options.max_poles));
    } catch (const InputError& error) {
      sdp::reject_matrix(matrix.file, matrix.line, static_cast<Index>(sizes.shapes.size()),
                         error.what());
    }
  };
  const PolynomialProgram head = formats::pmp::read_outline(path, add_shape, stop);
  sizes.variables = static_cast<Index>(head.objective.size()) - 1;
  return sizes;
}

Index convert_pmp(const ConversionFiles& files, const SdpOptions& options, const StopToken* stop) {
  formats::require_place_for_sampled(files, options.ranks());
  const SampledProgram program = sample_file(files.problem, options, stop);
  formats::write_sampled(files, program, options, stop);
  return static_cast<Index>(program.shapes.size());
}

}  // namespace infimum
