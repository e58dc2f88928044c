#include "base/loaded_object.hpp"

#include <link.h>

#include <cstdint>
#include <span>

namespace infimum {

LoadedObject object_holding(const void* address) {
  struct Search {
    std::uintptr_t address;
    LoadedObject last;
  } search{reinterpret_cast<std::uintptr_t>(address), {}};
  const auto holds = [](dl_phdr_info* object, std::size_t /*size*/, void* data) {
    auto& [wanted, last] = *static_cast<Search*>(data);
    last = {last.position + 1, object->dlpi_name};
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      const std::uintptr_t offset = wanted - object->dlpi_addr - segment.p_vaddr;
      if (segment.p_type == PT_LOAD && offset < segment.p_memsz) return 1;
    }
    return 0;
  };
  return dl_iterate_phdr(holds, &search) != 0 ? search.last : LoadedObject();
}

}  // namespace infimum
