#include "formats/lp/name_table.hpp"

#include <bit>
#include <functional>
#include <utility>

namespace infimum::formats {

NameTable::NameTable(std::vector<std::string> names)
    : names_(std::move(names)), slots_(std::bit_ceil(2 * names_.size() + 2)) {
  for (Index index = 0; index < size(); ++index) {
    const std::uint32_t hash = hash_of(names_[index]);
    slots_[probe(names_[index], hash)] = {hash, index};
  }
}

std::size_t NameTable::probe(std::string_view name, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
    const Slot& slot = slots_[at];
    if (slot.index == kNotFound || (slot.hash == hash && has_at(slot.index, name))) return at;
  }
}

Index NameTable::find(Name name) const {
  return slots_[probe(name.text, name.hash())].index;
}

Index NameTable::insert(Name name) {
  if (2 * names_.size() >= slots_.size()) grow();
  const std::uint32_t hash = name.hash();
  Slot& slot = slots_[probe(name.text, hash)];
  if (slot.index == kNotFound) {
    slot = {hash, size()};
    names_.emplace_back(name.text);
  }
  return slot.index;
}

void NameTable::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.index == kNotFound) continue;
    std::size_t at = slot.hash & mask;
    while (slots_[at].index != kNotFound) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

std::vector<std::string> NameTable::release() && {
  slots_ = std::vector<Slot>();
  names_.shrink_to_fit();
  return std::move(names_);
}

bool are_surely_distinct(const std::vector<std::string>& names) {
  std::vector<std::size_t> hashes;
  hashes.reserve(names.size());
  for (const std::string& name : names) hashes.push_back(std::hash<std::string>{}(name) | 1U);
  std::vector<std::size_t> slots(std::bit_ceil(names.size() + names.size() / 2 + 1));
  const std::size_t mask = slots.size() - 1;
  for (const std::size_t hash : hashes) {
    std::size_t at = (hash >> 1U) & mask;
    for (; slots[at] != 0; at = (at + 1) & mask) {
      if (slots[at] == hash) return false;
    }
    slots[at] = hash;
  }
  return true;
}

std::vector<std::string> distinct_names(std::vector<std::string> wanted, std::string_view prefix) {
  NameTable taken;
  const auto claim = [&taken](const std::string& name) {
    const Index fresh = taken.size();
    return taken.insert(name) == fresh;
  };
  for (std::string& name : wanted) {
    if (!name.empty() && !claim(name)) name.clear();
  }
  std::size_t spare = wanted.size();
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    if (!wanted[k].empty()) continue;
    wanted[k] = std::string(prefix) + std::to_string(k + 1);
    while (!claim(wanted[k])) wanted[k] = std::string(prefix) + std::to_string(++spare);
  }
  return wanted;
}

}  // namespace infimum::formats
