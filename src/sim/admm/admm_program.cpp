// The proximal steps of sim_kernels.cpp in OpenCL C. A work-group takes a row, and each of its
// items every GROUP_SIZE-th entry, so no item reads what another wrote.
#include <fmt/core.h>

#include "sim/admm/iterates.hpp"

namespace infimum::sim {
namespace {

constexpr const char* kAdmmSource = R"(
typedef struct { float weight; float radius; int excluded; } DeviceRow;

// j is the feature, and k its place in a matrix.
#define FOR_ENTRIES \
  for (size_t j = get_local_id(0), k = get_group_id(0) * length + j; j < length; \
       j += GROUP_SIZE, k += GROUP_SIZE)

#define STEP_PARAMETERS \
  int length, float threshold, float inverse_rho, global const DeviceRow* rows, \
  global const float* penalty, global const float* ball, global const float* cross_products, \
  global const float* x, global float* z, global float* u, global float* rhs, \
  global float* residuals

float8 group_sum(float8 own, local float8* scratch) {
  const int item = get_local_id(0);
  barrier(CLK_LOCAL_MEM_FENCE);
  scratch[item] = own;
  barrier(CLK_LOCAL_MEM_FENCE);
  if (item == 0) {
    for (int other = 1; other < GROUP_SIZE; ++other) scratch[0] += scratch[other];
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  return scratch[0];
}

float lowered(float size, float shift, float weight) {
  return fmax(size - shift * weight, 0.0f);
}

float ball_multiplier(int length, float radius, global const float* ball, global const float* sizes,
                      local float8* scratch) {
  float theta = 0;
  for (int count = 0; count < MOST_BALL_STEPS; ++count) {
    float8 sums = 0;
    FOR_ENTRIES {
      const float size = lowered(sizes[k], theta, ball[j]);
      sums.s0 += ball[j] * size;
      sums.s1 += size > 0 ? ball[j] * ball[j] : 0;
    }
    sums = group_sum(sums, scratch);
    const float next = theta + (sums.s0 - radius) / sums.s1;
    if (!(next > theta) || !isfinite(next)) break;
    theta = next;
  }
  return theta;
}

// One entry's terms of the residuals.
float8 terms(float squared_gap, float old_z, float z, float u, float sparse) {
  return (float8)(squared_gap, (z - old_z) * (z - old_z), z * z, u * u, sparse != 0 ? 1.0f : 0.0f,
                  0.0f, 0.0f, 0.0f);
}

void report(float8 own, local float8* scratch, global float* residuals) {
  const float8 sums = group_sum(own, scratch);
  if (get_local_id(0) == 0) {
    vstore4(sums.lo, 0, residuals + 5 * get_group_id(0));
    residuals[5 * get_group_id(0) + 4] = sums.s4;
  }
}

kernel void scale(int length, float factor, global float* dual) {
  FOR_ENTRIES dual[k] *= factor;
}

kernel void prepare(int length, float inverse_rho, global const float* cross_products,
                    global const float* z, global const float* u, global float* rhs) {
  FOR_ENTRIES rhs[k] = cross_products[k] * inverse_rho + z[k] - u[k];
}

kernel void two_block_step(STEP_PARAMETERS) {
  local float8 scratch[GROUP_SIZE];
  const DeviceRow row = rows[get_group_id(0)];
  FOR_ENTRIES {
    u[k] += z[k] + RELAXATION * (x[k] - z[k]);
    rhs[k] = (int)j == row.excluded ? 0 : lowered(fabs(u[k]), threshold * row.weight, penalty[j]);
  }
  const float theta = ball_multiplier(length, row.radius, ball, rhs, scratch);
  float8 sums = 0;
  FOR_ENTRIES {
    const float next = copysign(lowered(rhs[k], theta, ball[j]), u[k]);
    u[k] -= next;
    sums += terms((x[k] - next) * (x[k] - next), z[k], next, u[k], next);
    z[k] = next;
    rhs[k] = cross_products[k] * inverse_rho + next - u[k];
  }
  report(sums, scratch, residuals);
}

kernel void consensus_step(STEP_PARAMETERS, global float* sparse, global float* sparse_dual,
                           global float* ball_dual) {
  local float8 scratch[GROUP_SIZE];
  const DeviceRow row = rows[get_group_id(0)];
  FOR_ENTRIES {
    const float v = z[k] - sparse_dual[k];
    sparse[k] = (int)j == row.excluded
                    ? 0 : copysign(lowered(fabs(v), threshold * row.weight, penalty[j]), v);
    rhs[k] = fabs(z[k] - ball_dual[k]);
  }
  const float theta = ball_multiplier(length, row.radius, ball, rhs, scratch);
  float8 sums = 0;
  FOR_ENTRIES {
    const float3 copies =
        (float3)(x[k], sparse[k], copysign(lowered(rhs[k], theta, ball[j]), z[k] - ball_dual[k]));
    const float3 moved = copies + (float3)(u[k], sparse_dual[k], ball_dual[k]);
    const float next = (moved.x + moved.y + moved.z) / 3;
    u[k] = moved.x - next;
    sparse_dual[k] = moved.y - next;
    ball_dual[k] = moved.z - next;
    sums += terms(dot(copies - next, copies - next), z[k], next, u[k], sparse[k]);
    z[k] = next;
    rhs[k] = cross_products[k] * inverse_rho + next - u[k];
  }
  report(sums, scratch, residuals);
}
)";

}  // namespace

std::string admm_program() {
  return fmt::format("#define RELAXATION {}f\n#define MOST_BALL_STEPS {}\n{}", kRelaxation,
                     kMostBallSteps, kAdmmSource);
}

}  // namespace infimum::sim
