#pragma once

#include <optional>
#include <span>
#include <string>

#include "infimum.h"
#include "infimum/error.hpp"
#include "infimum/simplex_solver.hpp"

struct infimum_model {
  infimum::SimplexSolver solver;
  infimum::LpOptions options;
  std::optional<infimum::LpResult> result;
  infimum::StopToken stop;
  infimum_progress on_progress = nullptr;
  void* progress_data = nullptr;
  bool is_busy = false;
  std::string error;
  std::string name;
};

namespace infimum::c {

class NotAvailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Records the exception in flight, and gives its code.
infimum_code record_failure(infimum_model& model) noexcept;

/// No exception leaves it.
template <class Work>
infimum_code guarded(infimum_model* model, const Work& work) noexcept {
  if (model == nullptr) return INFIMUM_BAD_INPUT;
  try {
    if (model->is_busy) throw InputError("the model is in use by a solve");
    work();
    return INFIMUM_OK;
  } catch (...) {
    return record_failure(*model);
  }
}

/// Throws InputError for a negative count, or for NULL where there are items.
template <class Item>
std::span<Item> items_at(Item* first, std::int64_t count, const char* name) {
  if (count < 0) throw InputError(std::string("the count of ") + name + " is negative");
  if (first == nullptr && count > 0) throw InputError(std::string(name) + " is NULL");
  return {first, static_cast<std::size_t>(count)};
}

inline const char* text_at(const char* text, const char* name) {
  return items_at(text, 1, name).data();
}

}  // namespace infimum::c
