#include "base/module.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "infimum/error.hpp"

namespace infimum {

void* find_in_module(std::string_view built, const char* symbol, std::string_view what) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error);
  const fs::path beside = program.parent_path() / fs::path(built).filename();
  const fs::path path = !error && fs::exists(beside, error) ? beside : fs::path(built);
  // Open MPI's own plug-ins look for its symbols in the global scope.
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = module != nullptr ? dlsym(module, symbol) : nullptr;
  if (entry == nullptr) throw InputError(fmt::format("cannot load {}: {}", what, dlerror()));
  return entry;
}

}  // namespace infimum
