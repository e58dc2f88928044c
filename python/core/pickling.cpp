// A Model as a tuple of plain values. The first is the version of that layout.
#include <nanobind/stl/tuple.h>

#include <cstring>

#include "guarded_model.hpp"

namespace infimum::python {
namespace {

constexpr int kPickleVersion = 1;

template <class Value>
nb::bytes bytes_of(const std::vector<Value>& values) {
  return nb::bytes(values.data(), values.size() * sizeof(Value));
}

template <class Value>
void unpack(nb::handle packed, std::vector<Value>& values) {
  const auto bytes = nb::cast<nb::bytes>(packed);
  values.resize(bytes.size() / sizeof(Value));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
}

/// A name holds whatever bytes its file had.
nb::list list_of_bytes(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(nb::bytes(text.data(), text.size()));
  return list;
}

std::vector<std::string> texts_of(nb::handle list) {
  std::vector<std::string> texts;
  for (const nb::handle item : list) {
    const auto bytes = nb::cast<nb::bytes>(item);
    texts.emplace_back(bytes.c_str(), bytes.size());
  }
  return texts;
}

nb::tuple state_of(GuardedModel& model) {
  const LinearProgram& lp = model->program();
  nb::list exact;
  nb::list semis;
  nb::list sets;
  nb::list indicators;
  for (const auto& [place, row, col, rounded, value] : lp.exact_numbers)
    exact.append(nb::make_tuple(static_cast<int>(place), row, col, rounded, value));
  for (const auto& [col, lower, upper] : lp.semicontinuous)
    semis.append(nb::make_tuple(col, lower, upper));
  for (const auto& [type, cols] : lp.ordered_sets) sets.append(nb::make_tuple(type, cols));
  for (const auto& [row, col, value, lower, upper] : lp.indicators)
    indicators.append(nb::make_tuple(row, col, value, lower, upper));
  return nb::make_tuple(kPickleVersion, lp.sense == Sense::maximize, lp.offset, bytes_of(lp.cost),
                        bytes_of(lp.col_lower), bytes_of(lp.col_upper), bytes_of(lp.row_lower),
                        bytes_of(lp.row_upper), bytes_of(lp.matrix.start),
                        bytes_of(lp.matrix.index), bytes_of(lp.matrix.value),
                        bytes_of(std::vector<char>(lp.integer.begin(), lp.integer.end())),
                        list_of_bytes({lp.name, lp.objective_name}), list_of_bytes(lp.col_names),
                        list_of_bytes(lp.row_names), exact, semis, sets, indicators);
}

/// Appends an item made of the members of each tuple.
template <class... Members, class Item>
void append_each(nb::handle list, std::vector<Item>& items) {
  for (const nb::handle own : list)
    items.push_back(std::apply([](auto... members) { return Item{std::move(members)...}; },
                               nb::cast<std::tuple<Members...>>(own)));
}

LinearProgram model_of(const nb::tuple& state) {
  if (nb::cast<int>(state[0]) != kPickleVersion)
    throw InputError("the model was pickled by a later release of infimum");
  LinearProgram lp{nb::cast<bool>(state[1]) ? Sense::maximize : Sense::minimize,
                   nb::cast<double>(state[2])};
  std::size_t at = 3;
  for (auto* field : {&lp.cost, &lp.col_lower, &lp.col_upper, &lp.row_lower, &lp.row_upper})
    unpack(state[at++], *field);
  lp.matrix = {static_cast<Index>(lp.row_lower.size()), static_cast<Index>(lp.cost.size())};
  unpack(state[at++], lp.matrix.start);
  unpack(state[at++], lp.matrix.index);
  unpack(state[at++], lp.matrix.value);
  std::vector<char> marks;
  unpack(state[at++], marks);
  lp.integer.assign(marks.begin(), marks.end());
  const std::vector<std::string> titles = texts_of(state[at++]);
  lp.name = titles.at(0);
  lp.objective_name = titles.at(1);
  lp.col_names = texts_of(state[at++]);
  lp.row_names = texts_of(state[at++]);
  for (const nb::handle own : state[at++]) {
    const auto [place, row, col, rounded, value] =
        nb::cast<std::tuple<int, Index, Index, double, std::string>>(own);
    lp.exact_numbers.push_back({static_cast<ExactNumber::Place>(place), row, col, rounded, value});
  }
  append_each<Index, double, double>(state[at++], lp.semicontinuous);
  append_each<int, std::vector<Index>>(state[at++], lp.ordered_sets);
  append_each<Index, Index, bool, double, double>(state[at], lp.indicators);
  return lp;
}

}  // namespace

void bind_pickling(nb::class_<GuardedModel>& type) {
  type.def("state", state_of).def_static("from_state", [](const nb::tuple& state) {
    return GuardedModel(model_of(state));
  });
}

}  // namespace infimum::python
