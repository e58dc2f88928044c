// The only code that calls matio.
#include <matio.h>

#include <limits>

#include "formats/array/mat_file.hpp"

namespace {

using infimum::DenseArray;
using infimum::Element;
using infimum::formats::MatNumbers;
using infimum::formats::MatVariable;
using Variable = std::shared_ptr<matvar_t>;

/// matio tells of some failures only through its log.
thread_local bool has_complained = false;

// NOLINTNEXTLINE(readability-non-const-parameter): matio fixes the signature.
void note_complaint(int level, char* /*message*/) {
  has_complained |= level == MATIO_LOG_LEVEL_ERROR || level == (MATIO_LOG_LEVEL_CRITICAL);
}

std::optional<Element> element_of(matio_types type) {
  static constexpr std::pair<matio_types, Element> kElements[] = {
      {MAT_T_DOUBLE, Element::float64}, {MAT_T_SINGLE, Element::float32},
      {MAT_T_INT8, Element::int8},      {MAT_T_UINT8, Element::uint8},
      {MAT_T_INT16, Element::int16},    {MAT_T_UINT16, Element::uint16},
      {MAT_T_INT32, Element::int32},    {MAT_T_UINT32, Element::uint32},
      {MAT_T_INT64, Element::int64},    {MAT_T_UINT64, Element::uint64}};
  for (const auto& [known, element] : kElements) {
    if (known == type) return element;
  }
  return std::nullopt;
}

const char* other_content(matio_classes kind) {
  if (kind >= MAT_C_SPARSE && kind <= MAT_C_UINT64) return "";
  if (kind == MAT_C_CHAR) return "text";
  if (kind == MAT_C_CELL) return "a cell array";
  return kind == MAT_C_STRUCT ? "an array of structs" : "an object, such as a table";
}

class MatioFile final : public infimum::formats::MatFile {
 public:
  explicit MatioFile(mat_t* file) : file_(file, Mat_Close) {
    while (matvar_t* next = Mat_VarReadNextInfo(file)) {
      // Freeing a variable of version 7.3 needs its file.
      const Variable record(next, [open = file_](matvar_t* spent) { Mat_VarFree(spent); });
      if (next->name != nullptr && *next->name != '\0') list(next->name, record);
      ++records_;
    }
  }

  [[nodiscard]] std::size_t records() const override { return records_; }
  [[nodiscard]] const std::vector<MatVariable>& variables() const override { return variables_; }

  [[nodiscard]] std::optional<MatNumbers> read(std::size_t variable) override {
    const Variable& own = handles_.at(variable);
    has_complained = false;
    if (Mat_VarReadDataAll(file_.get(), own.get()) != 0 || has_complained) return std::nullopt;
    const std::optional<Element> element = element_of(own->data_type);
    if (!element || own->data == nullptr) return std::nullopt;

    bool is_whole = true;
    const auto array = [&](const void* data, std::size_t count, Element type) {
      is_whole &= (data != nullptr || count == 0) &&
                  count <= std::size_t{std::numeric_limits<infimum::Index>::max()};
      return DenseArray{.data = data,
                        .rows = static_cast<infimum::Index>(count),
                        .cols = 1,
                        .layout = infimum::Layout::by_columns,
                        .element = type,
                        .owner = own};
    };
    MatNumbers numbers;
    const void* data = own->data;
    std::size_t count = own->nbytes / Mat_SizeOf(own->data_type);
    if (own->class_type == MAT_C_SPARSE) {
      const auto& sparse = *static_cast<const mat_sparse_t*>(data);
      numbers.row = array(sparse.ir, sparse.nir, Element::uint32);
      numbers.start = array(sparse.jc, sparse.njc, Element::uint32);
      data = sparse.data;
      count = sparse.ndata;
    }
    if (own->isComplex != 0 && data != nullptr) {
      const auto& parts = *static_cast<const mat_complex_split_t*>(data);
      numbers.imaginary = array(parts.Im, count, *element);
      data = parts.Re;
    }
    numbers.real = array(data, count, *element);
    return is_whole ? std::optional(numbers) : std::nullopt;
  }

 private:
  void list(const std::string& name, const Variable& variable) {
    std::vector<std::size_t> extents;
    if (variable->dims != nullptr) extents.assign(variable->dims, variable->dims + variable->rank);
    if (variable->class_type != MAT_C_STRUCT || extents != std::vector<std::size_t>{1, 1}) {
      variables_.push_back({name, records_, extents, other_content(variable->class_type),
                            variable->class_type == MAT_C_SPARSE});
      handles_.push_back(variable);
      return;
    }
    char* const* names = Mat_VarGetStructFieldnames(variable.get());
    if (names == nullptr || variable->data == nullptr) return;
    for (unsigned k = 0; k < Mat_VarGetNumberOfFields(variable.get()); ++k) {
      matvar_t* field = Mat_VarGetStructFieldByIndex(variable.get(), k, 0);
      if (field != nullptr && names[k] != nullptr) list(name + "." + names[k], {variable, field});
    }
  }

  std::shared_ptr<mat_t> file_;
  std::size_t records_ = 0;
  std::vector<MatVariable> variables_;
  std::vector<Variable> handles_;
};

}  // namespace

void infimum_open_mat(const char* path, std::unique_ptr<infimum::formats::MatFile>& file) {
  Mat_LogInitFunc("infimum", note_complaint);
  if (mat_t* opened = Mat_Open(path, MAT_ACC_RDONLY)) file = std::make_unique<MatioFile>(opened);
}
