// The only code that calls OpenCL and CLBlast.
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <clblast_c.h>

#include <map>
#include <stdexcept>
#include <type_traits>

#include "device/opencl/compute_device.hpp"

namespace infimum {
namespace {

template <class Handle>
using Owned = std::shared_ptr<std::remove_pointer_t<Handle>>;

void check(int status, const std::string& action) {
  if (status == CL_SUCCESS) return;
  const bool lacks_memory = status == CL_MEM_OBJECT_ALLOCATION_FAILURE ||
                            status == CL_INVALID_BUFFER_SIZE || status == CL_OUT_OF_HOST_MEMORY;
  throw std::runtime_error("an OpenCL device could not " + action + ": " +
                           (lacks_memory ? "out of memory" : "error " + std::to_string(status)));
}

/// Calls create(arguments..., &status), and gives the handle an owner.
template <class Create, class Release, class... Arguments>
auto make(const char* action, Create create, Release release, Arguments... arguments) {
  cl_int status = CL_SUCCESS;
  const auto handle = create(arguments..., &status);
  check(status, action);
  return Owned<std::remove_const_t<decltype(handle)>>(handle, release);
}

/// The text that query(size, text, &size) gives.
template <class Query>
std::string text_of(Query query) {
  std::size_t size = 0;
  query(0, nullptr, &size);
  std::string text(size, '\0');
  query(size, text.data(), nullptr);
  return text.substr(0, text.find('\0'));
}

std::vector<cl_device_id> all_devices() {
  cl_uint count = 0;
  if (clGetPlatformIDs(0, nullptr, &count) != CL_SUCCESS) return {};
  std::vector<cl_platform_id> platforms(count);
  clGetPlatformIDs(count, platforms.data(), nullptr);
  std::vector<cl_device_id> devices;
  for (cl_platform_id platform : platforms) {
    if (clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 0, nullptr, &count) != CL_SUCCESS) continue;
    devices.resize(devices.size() + count);
    clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, count, &*(devices.end() - count), nullptr);
  }
  return devices;
}

cl_mem memory_of(const ComputeDevice::Buffer& buffer) {
  return static_cast<cl_mem>(buffer.get());
}

class OpenClDevice final : public ComputeDevice {
 public:
  OpenClDevice(cl_device_id device, const DeviceInfo& info)
      : ComputeDevice(info),
        device_(device),
        context_(make("start", clCreateContext, clReleaseContext, nullptr, 1, &device_, nullptr,
                      nullptr)),
        queue_(make("start a queue", clCreateCommandQueue, clReleaseCommandQueue, context_.get(),
                    device_, 0)) {}
  OpenClDevice(const OpenClDevice&) = delete;
  OpenClDevice& operator=(const OpenClDevice&) = delete;
  ~OpenClDevice() override {
    clFinish(queue_.get());
    CLBlastClearCache();  // Its programs would keep the context alive.
  }

  void compile(const std::string& source) override {
    const char* text = source.c_str();
    program_ = make("take a program", clCreateProgramWithSource, clReleaseProgram, context_.get(),
                    1, &text, nullptr);
    kernels_.clear();
    const std::string flags = "-DGROUP_SIZE=" + std::to_string(kGroupSize);
    const cl_int status =
        clBuildProgram(program_.get(), 1, &device_, flags.c_str(), nullptr, nullptr);
    if (status == CL_SUCCESS) return;
    const std::string log = text_of([this](auto... rest) {
      clGetProgramBuildInfo(program_.get(), device_, CL_PROGRAM_BUILD_LOG, rest...);
    });
    check(status, "build a program (" + log + ")");
  }

  void write(const Buffer& buffer, std::span<const std::byte> bytes) override {
    check(clEnqueueWriteBuffer(queue_.get(), memory_of(buffer), CL_TRUE, 0, bytes.size(),
                               bytes.data(), 0, nullptr, nullptr),
          "take data");
  }

  void read(const Buffer& buffer, std::span<std::byte> bytes) override {
    check(clEnqueueReadBuffer(queue_.get(), memory_of(buffer), CL_TRUE, 0, bytes.size(),
                              bytes.data(), 0, nullptr, nullptr),
          "return data");
  }

  void launch(const char* name, std::size_t groups,
              std::initializer_list<Argument> arguments) override {
    Owned<cl_kernel>& kernel = kernels_[name];
    if (!kernel)
      kernel = make("find a kernel", clCreateKernel, clReleaseKernel, program_.get(), name);
    cl_uint position = 0;
    for (const Argument& argument : arguments) {
      std::visit([&](const auto& value) { set(kernel.get(), position++, value); }, argument);
    }
    const std::size_t group_size = kGroupSize;
    const std::size_t items = groups * group_size;
    check(clEnqueueNDRangeKernel(queue_.get(), kernel.get(), 1, nullptr, &items, &group_size, 0,
                                 nullptr, nullptr),
          "run a kernel");
    check(clFlush(queue_.get()), "run its queue");
  }

 private:
  Buffer make_buffer(std::size_t bytes) override {
    return make("allocate", clCreateBuffer, clReleaseMemObject, context_.get(), CL_MEM_READ_WRITE,
                bytes, nullptr);
  }

  void multiply_tile(const Product& p) override {
    cl_command_queue queue = queue_.get();
    const std::size_t start = p.row * p.stride;
    check(CLBlastSgemm(CLBlastLayoutRowMajor, CLBlastTransposeNo, CLBlastTransposeNo, p.tile.rows,
                       p.tile.cols, p.order, 1, memory_of(p.in), start, p.stride,
                       memory_of(p.square), p.col, p.stride, 0, memory_of(p.out), start + p.col,
                       p.stride, &queue, nullptr),
          "multiply matrices");
  }

  template <class Value>
  static void set(cl_kernel kernel, cl_uint position, const Value& value) {
    check(clSetKernelArg(kernel, position, sizeof(Value), &value), "take an argument");
  }
  static void set(cl_kernel kernel, cl_uint position, const Buffer& buffer) {
    set(kernel, position, reinterpret_cast<std::uintptr_t>(buffer.get()));
  }

  cl_device_id device_;
  Owned<cl_context> context_;
  Owned<cl_command_queue> queue_;
  Owned<cl_program> program_;
  std::map<std::string, Owned<cl_kernel>> kernels_;
};

/// Zero if the driver does not say.
template <class Value>
Value property(cl_device_id device, cl_device_info name) {
  Value value{};
  return clGetDeviceInfo(device, name, sizeof value, &value, nullptr) == CL_SUCCESS ? value : 0;
}

DeviceKind kind_of(cl_device_id device) {
  const auto has = [device](cl_device_info name) { return property<cl_bool>(device, name) != 0; };
  if (!has(CL_DEVICE_AVAILABLE) || !has(CL_DEVICE_COMPILER_AVAILABLE)) return DeviceKind::unusable;
  const auto type = property<cl_device_type>(device, CL_DEVICE_TYPE);
  if ((type & CL_DEVICE_TYPE_CPU) != 0) return DeviceKind::cpu;
  if ((type & CL_DEVICE_TYPE_GPU) == 0) return DeviceKind::accelerator;
  return has(CL_DEVICE_HOST_UNIFIED_MEMORY) ? DeviceKind::integrated_gpu : DeviceKind::discrete_gpu;
}

std::vector<DeviceInfo> describe_devices() {
  std::vector<DeviceInfo> infos;
  for (cl_device_id device : all_devices()) {
    infos.push_back(
        {text_of([device](auto... rest) { clGetDeviceInfo(device, CL_DEVICE_NAME, rest...); }),
         kind_of(device), property<cl_ulong>(device, CL_DEVICE_MAX_MEM_ALLOC_SIZE),
         property<cl_device_fp_config>(device, CL_DEVICE_DOUBLE_FP_CONFIG) != 0});
  }
  return infos;
}

std::unique_ptr<ComputeDevice> open_device(std::size_t number, const DeviceInfo& info) {
  return std::make_unique<OpenClDevice>(all_devices().at(number), info);
}

}  // namespace
}  // namespace infimum

const infimum::OpenClModule infimum_opencl{infimum::describe_devices, infimum::open_device};
