#include "c/handle.hpp"

#include "base/version.hpp"

namespace infimum::c {

infimum_code record_failure(infimum_model& model) noexcept {
  const auto note = [&model](const char* cause, infimum_code code) {
    try {
      model.error = cause;
    } catch (const std::bad_alloc&) {
      model.error.clear();
    }
    return code;
  };
  try {
    throw;
  } catch (const InputError& error) {
    return note(error.what(), INFIMUM_BAD_INPUT);
  } catch (const std::out_of_range& error) {
    return note(error.what(), INFIMUM_BAD_INPUT);
  } catch (const NotAvailable& error) {
    return note(error.what(), INFIMUM_NOT_AVAILABLE);
  } catch (const std::bad_alloc&) {
    return note("out of memory", INFIMUM_OUT_OF_MEMORY);
  } catch (const std::exception& error) {
    return note(error.what(), INFIMUM_FAILURE);
  } catch (...) {
    return note("unknown failure", INFIMUM_FAILURE);
  }
}

}  // namespace infimum::c

const char* infimum_version() {
  return infimum::version();
}

infimum_model* infimum_create() {
  try {
    return new infimum_model;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void infimum_free(infimum_model* model) {
  delete model;
}

const char* infimum_error(const infimum_model* model) {
  return model != nullptr ? model->error.c_str() : "the model is NULL";
}
