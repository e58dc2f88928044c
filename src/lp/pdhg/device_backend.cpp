#include "lp/pdhg/device_backend.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/range.hpp"
#include "infimum/error.hpp"
#include "lp/pdhg/device_program.hpp"

namespace infimum::lp::pdhg {
namespace {

/// Enough to fill a large GPU, and few enough to read back at once.
constexpr std::size_t kMostTallyGroups = 2048;

class DeviceBackend final : public Backend {
 public:
  DeviceBackend(Block block, ComputeDevice& device)
      : device_(device), footprint_(footprint_of(block)), block_(std::move(block)) {
    device_.compile(
        fmt::format("#pragma OPENCL EXTENSION cl_khr_fp64 : enable\n"
                    "#define SLICE_LINES {}\n{}\n{}",
                    kSliceLines, kLineRules, kDeviceKernels));
    for (const Side side : kSides) {
      BlockSide& own = block_[side];
      lines_[side] = upload(std::exchange(own.lines, {}));
      pieces_[side] = upload(std::exchange(own.pieces, {}));
      steps_[side] = upload_array(std::exchange(own.steps, {}));
      const std::vector<double> zeros(own.vector_size);
      for (Buffer& vector : vectors_[side]) vector = upload_array(zeros);
    }
    tallies_ = device_.allocate(kMostTallyGroups * sizeof(Tally));
  }

  void iterate(const Stepping& stepping, int count) override {
    for (int iteration = 0; iteration < count; ++iteration) {
      for (const Side side : kSides) {
        sum_pieces(side, Vector::current);
        launch_stepping(side == kCols ? "step_cols" : "step_rows", groups_for(lines_[side].places),
                        side, stepping, iteration + (side == kRows ? 1 : 0),
                        at(other(side), Vector::current), at(side, Vector::current),
                        at(side, Vector::anchor));
      }
    }
    // The queue must not run far ahead of a request to stop.
    double probe = 0;
    device_.read(at(kRows, Vector::current), std::as_writable_bytes(std::span(&probe, 1)));
  }

  void multiply(Side side, Vector from, Vector to) override {
    sum_pieces(side, from);
    launch_product(lines_[side], at(other(side), from), at(side, to), 0);
  }

  void look_ahead(Side side, const Stepping& stepping) override {
    launch_on_vectors("look_ahead", groups_for(lines_[side].places), side, stepping);
  }

  Tally tally(Side side, const Stepping& stepping) override {
    std::vector<Tally> by_group(std::min(groups_for(lines_[side].places), kMostTallyGroups));
    launch_on_vectors("tally", by_group.size(), side, stepping, tallies_);
    device_.read(tallies_, std::as_writable_bytes(std::span(by_group)));
    Tally total{};
    for (const Tally& part : by_group) merge(total, part);
    return total;
  }

  void restart() override {
    for (const Side side : kSides) {
      device_.launch("restart", groups_for(lines_[side].places),
                     {lines_[side].places, at(side, Vector::next), at(side, Vector::current),
                      at(side, Vector::anchor)});
    }
  }

  std::vector<double> read(Side side, Vector vector) override {
    std::vector<double> placed(block_[side].places());
    device_.read(at(side, vector), std::as_writable_bytes(std::span(placed)));
    return block_[side].by_line(placed.data());
  }

  void write_next(Side side, std::span<const double> values) override {
    std::vector<double> placed(block_[side].places());
    block_[side].by_place(values, placed.data());
    device_.write(at(side, Vector::next), std::as_bytes(std::span(placed)));
  }

  Footprint footprint() override { return footprint_; }

 private:
  using Buffer = ComputeDevice::Buffer;

  struct Matrix {
    Buffer slices;
    Buffer indices;
    Buffer values;
    Buffer data;
    Index places = 0;
  };

  static std::size_t groups_for(Index places) {
    return ceil_div(places, ComputeDevice::kGroupSize);
  }

  [[nodiscard]] const Buffer& at(Side side, Vector vector) const {
    return vectors_[side][static_cast<std::size_t>(vector)];
  }

  /// OpenCL has no empty buffers.
  template <class Array>
  Buffer upload_array(const Array& array) {
    const auto bytes = std::as_bytes(std::span(array));
    Buffer buffer = device_.allocate(std::max(bytes.size(), sizeof(double)));
    if (!bytes.empty()) device_.write(buffer, bytes);
    return buffer;
  }

  Matrix upload(const Slices& matrix) {
    return {upload_array(matrix.slices), upload_array(matrix.indices), upload_array(matrix.values),
            upload_array(matrix.data), matrix.count() * kSliceLines};
  }

  void launch_product(const Matrix& a, const Buffer& operand, const Buffer& result, Index first) {
    if (a.places == 0) return;
    device_.launch("multiply", groups_for(a.places),
                   {a.slices, a.indices, a.values, a.data, a.places, operand, result, first});
  }

  void sum_pieces(Side side, Vector from) {
    const Buffer& operand = at(other(side), from);
    launch_product(pieces_[side], operand, operand, lines_[other(side)].places);
  }

  template <class... More>
  void launch_stepping(const char* kernel, std::size_t groups, Side side, const Stepping& stepping,
                       int iterations_ahead, const More&... more) {
    const Matrix& a = lines_[side];
    device_.launch(
        kernel, groups,
        {a.slices, a.indices, a.values, a.data, a.places, steps_[side], stepping.length[side],
         stepping.share(iterations_ahead), stepping.cost_factor, stepping.bound_factor, more...});
  }

  template <class... More>
  void launch_on_vectors(const char* kernel, std::size_t groups, Side side,
                         const Stepping& stepping, const More&... more) {
    launch_stepping(kernel, groups, side, stepping, 0, std::int32_t{side == kRows ? 1 : 0},
                    at(side, Vector::current), at(side, Vector::anchor), at(side, Vector::next),
                    at(side, Vector::step), at(side, Vector::product),
                    at(side, Vector::other_product), more...);
  }

  ComputeDevice& device_;
  Footprint footprint_;
  Block block_;  ///< Only the order of its lines stays on the host.
  BySide<Matrix> lines_;
  BySide<Matrix> pieces_;
  BySide<Buffer> steps_;
  BySide<std::array<Buffer, kVectors>> vectors_;
  Buffer tallies_;
};

}  // namespace

std::unique_ptr<ComputeDevice> open_device(std::string_view spec) {
  if (spec.find(',') != std::string_view::npos) {
    throw InputError(fmt::format("a linear program runs on one OpenCL device, not on '{}'", spec));
  }
  ComputeDevices devices = open_devices(spec);
  if (devices.empty()) return nullptr;
  const auto usable =
      std::ranges::find_if(devices, [](const auto& device) { return device->info().has_doubles; });
  if (usable != devices.end()) return std::move(*usable);
  throw InputError(
      fmt::format("the OpenCL device {} has no double precision; name another, such as opencl:1",
                  devices.front()->info().name));
}

std::unique_ptr<Backend> make_device_backend(Block block, ComputeDevice& device) {
  return std::make_unique<DeviceBackend>(std::move(block), device);
}

}  // namespace infimum::lp::pdhg
