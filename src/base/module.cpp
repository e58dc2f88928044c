#include "base/module.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "base/fork.hpp"
#include "infimum/error.hpp"

namespace infimum {

void* find_in_module(std::string_view built, const char* symbol, std::string_view what,
                     bool is_global) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error);
  const fs::path name = fs::path(built).filename();
  const fs::path beside = program.parent_path() / name;
  const int flags = RTLD_NOW | (is_global ? RTLD_GLOBAL : RTLD_LOCAL);
  const ForkGuard no_fork;  // A child would get the module half loaded.
  void* module = dlopen((!error && fs::exists(beside, error) ? beside : name).c_str(), flags);
  if (module == nullptr && fs::exists(built, error))
    module = dlopen(fs::path(built).c_str(), flags);
  void* entry = module != nullptr ? dlsym(module, symbol) : nullptr;
  if (entry == nullptr) throw InputError(fmt::format("cannot load {}: {}", what, dlerror()));
  return entry;
}

}  // namespace infimum
