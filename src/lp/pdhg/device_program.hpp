// The kernels for OpenCL. A work-item takes one line, so neighbours read neighbouring addresses of
// a slice, and no two write to one place.
#pragma once

namespace infimum::lp::pdhg {

/// Follows kLineRules in the program.
inline constexpr const char* kDeviceKernels = R"(
struct Slice { long indices; long values; int length; int bounds; int costs; int patterns; };

#define MATRIX global const struct Slice* restrict slices, global const int* restrict indices, \
               global const double* restrict values, global const double* restrict data, int places
#define STEPPING global const float* restrict steps, double length, double share, \
                 double cost_factor, double bound_factor
#define LINE_AT(k) line_at(slices, data, k, cost_factor, bound_factor)
#define PRODUCT_AT(k) product_at(slices, indices, values, k, operand)

static inline double product_at(global const struct Slice* slices, global const int* indices,
                                global const double* values, int k, global const double* operand) {
  const struct Slice slice = slices[k / SLICE_LINES];
  indices += slice.indices * SLICE_LINES + k % SLICE_LINES;
  values += slice.values * SLICE_LINES + k % SLICE_LINES;
  double sum = 0;
  for (int e = 0; e < slice.length * SLICE_LINES; e += SLICE_LINES)
    sum += values[e] * operand[indices[e]];
  return sum;
}

static inline struct Line line_at(global const struct Slice* slices, global const double* data,
                                  int k, double cost_factor, double bound_factor) {
  const struct Slice slice = slices[k / SLICE_LINES];
  data += k % SLICE_LINES;
  struct Line v;
  v.lower = bound_factor * data[(long)slice.bounds * SLICE_LINES];
  v.upper = bound_factor * data[(long)slice.bounds * SLICE_LINES + SLICE_LINES];
  v.cost = cost_factor * data[(long)slice.costs * SLICE_LINES];
  return v;
}

kernel void multiply(MATRIX, global const double* operand, global double* result, int first) {
  const int k = get_global_id(0);
  if (k < places) result[first + k] = PRODUCT_AT(k);
}

kernel void step_cols(MATRIX, STEPPING, global const double* restrict operand,
                      global double* restrict current, global const double* restrict anchor) {
  const int k = get_global_id(0);
  if (k >= places) return;
  const struct Line v = LINE_AT(k);
  const double x = anchored(current[k], anchor[k], share);
  current[k] = 2 * next_primal(x, length * steps[k], v.cost - PRODUCT_AT(k), v.lower, v.upper) - x;
}

kernel void step_rows(MATRIX, STEPPING, global const double* restrict operand,
                      global double* restrict current, global const double* restrict anchor) {
  const int k = get_global_id(0);
  if (k >= places) return;
  const struct Line v = LINE_AT(k);
  const double y = current[k];
  const double next = next_dual(y, length * steps[k], PRODUCT_AT(k), v.lower, v.upper);
  current[k] = anchored(2 * next - y, anchor[k], share);
}

#define VECTORS int is_row, global const double* current, global const double* anchor, \
                global double* next, global double* step, global const double* product, \
                global const double* other_product

kernel void look_ahead(MATRIX, STEPPING, VECTORS) {
  const int k = get_global_id(0);
  if (k >= places) return;
  const double z = is_row ? current[k] : anchored(current[k], anchor[k], share);
  next[k] = next_value(is_row, LINE_AT(k), z, length * steps[k], product[k], other_product[k]);
  step[k] = next[k] - z;
}

kernel void tally(MATRIX, STEPPING, VECTORS, global double* by_group) {
  double figures[kFigures];
  for (int f = 0; f < kFigures; ++f) figures[f] = 0;
  for (size_t k = get_global_id(0); k < places; k += get_global_size(0)) {
    tally_motion(step[k], next[k] - anchor[k], steps[k], figures);
    tally_line(at_next(is_row, LINE_AT(k), next[k], step[k], product[k], other_product[k]), figures);
  }
  local double by_item[kFigures][GROUP_SIZE];
  const int item = get_local_id(0);
  for (int f = 0; f < kFigures; ++f) by_item[f][item] = figures[f];
  barrier(CLK_LOCAL_MEM_FENCE);
  if (item >= kFigures) return;
  double total = 0;
  for (int k = 0; k < GROUP_SIZE; ++k) total = merge_figure(item, total, by_item[item][k]);
  by_group[get_group_id(0) * kFigures + item] = total;
}

kernel void restart(int places, global const double* next, global double* current,
                    global double* anchor) {
  const int k = get_global_id(0);
  if (k < places) current[k] = anchor[k] = next[k];
}
)";

}  // namespace infimum::lp::pdhg
