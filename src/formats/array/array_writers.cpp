#include <fmt/core.h>

#include <array>
#include <bit>
#include <functional>

#include "formats/array/npy_header.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/output_file.hpp"
#include "formats/io/spreadsheet.hpp"
#include "infimum/matrix_files.hpp"

namespace infimum {
namespace formats {
namespace {

enum class ArrayFormat { npy, csv, tsv };

/// A name without an extension, such as "-", gets CSV.
ArrayFormat array_format_by_extension(const std::filesystem::path& path) {
  const std::string extension = format_extension(path);
  if (extension == ".npy") return ArrayFormat::npy;
  if (extension == ".tsv") return ArrayFormat::tsv;
  if (extension == ".csv" || extension.empty()) return ArrayFormat::csv;
  throw InputError(path.string(), 0,
                   "the name does not tell the format; end it in .npy, .csv or .tsv");
}

double entry_of(const DenseArray& array, std::size_t row, std::size_t col) {
  double value = 0;
  array.read(array.layout == Layout::by_rows ? row * array.cols + col : col * array.rows + row,
             {&value, 1});
  return value;
}

void write_cells(OutputFile& out, ArrayFormat format, std::size_t rows, std::size_t cols,
                 const std::function<std::string(std::size_t, std::size_t)>& cell) {
  const std::string_view separator = format == ArrayFormat::csv ? "," : "\t";
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < cols; ++j) out << cell(i, j) << (j + 1 < cols ? separator : "\n");
  }
}

void write_npy(OutputFile& out, const DenseArray& array, bool as_vector) {
  constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;
  out << format_npy_header(array, as_vector);
  const std::string_view bytes(static_cast<const char*>(array.data),
                               size_of(array.element) * array.rows * array.cols);
  for (std::size_t done = 0; done < bytes.size(); done += kPieceBytes) {
    out << bytes.substr(done, kPieceBytes);
  }
}

void write_complex_npy(OutputFile& out, const DenseArray& real, const DenseArray& imaginary,
                       bool as_vector) {
  out << format_npy_header(std::endian::native == std::endian::little ? "<c16" : ">c16", false,
                           format_npy_shape(real, as_vector));
  for (Index i = 0; i < real.rows; ++i) {
    for (Index j = 0; j < real.cols; ++j) {
      const std::array parts{entry_of(real, i, j), entry_of(imaginary, i, j)};
      out << std::string_view(reinterpret_cast<const char*>(parts.data()), sizeof(parts));
    }
  }
}

/// In quotes, a # starts no comment.
std::string name_cell(std::string_view name) {
  const std::string cell = text_cell(name);
  return cell.find('#') == kNone || cell.starts_with('"') ? cell : '"' + cell + '"';
}

}  // namespace
}  // namespace formats

void write_array(const std::filesystem::path& path, const DenseArray& array, bool as_vector) {
  using namespace formats;
  const ArrayFormat format = array_format_by_extension(path);
  OutputFile out(path);
  if (format == ArrayFormat::npy) {
    write_npy(out, array, as_vector);
  } else {
    write_cells(out, format, array.rows, array.cols, [&](std::size_t i, std::size_t j) {
      const double value = entry_of(array, i, j);
      // A first cell of 0 would look like the header that pandas writes.
      return i == 0 && j == 0 && value == 0 ? "0.0" : format_number(value);
    });
  }
  out.commit();
}

void write_complex_array(const std::filesystem::path& path, const DenseArray& real,
                         const DenseArray& imaginary, bool as_vector) {
  using namespace formats;
  if (real.rows != imaginary.rows || real.cols != imaginary.cols) {
    throw InputError(path.string(), 0, "the real and imaginary parts differ in shape");
  }
  const ArrayFormat format = array_format_by_extension(path);
  OutputFile out(path);
  if (format == ArrayFormat::npy) {
    write_complex_npy(out, real, imaginary, as_vector);
  } else {
    write_cells(out, format, real.rows, real.cols, [&](std::size_t i, std::size_t j) {
      const std::string tail = format_number(entry_of(imaginary, i, j));
      return fmt::format("{}{}{}j", format_number(entry_of(real, i, j)),
                         tail.starts_with('-') ? "" : "+", tail);
    });
  }
  out.commit();
}

void write_named_array(const std::filesystem::path& path, const DenseArray& array,
                       const std::vector<std::string>& headings,
                       const std::vector<std::string>& row_names, bool as_vector) {
  using namespace formats;
  if (std::ssize(headings) != array.cols + 1 || std::ssize(row_names) != array.rows) {
    throw InputError(path.string(), 0, "the names do not fit the shape of the array");
  }
  const ArrayFormat format = array_format_by_extension(path);
  if (format == ArrayFormat::npy) return write_array(path, array, as_vector);
  OutputFile out(path);
  if (!std::ranges::all_of(headings, is_ascii) || !std::ranges::all_of(row_names, is_ascii)) {
    out << kByteOrderMark;
  }
  write_cells(out, format, row_names.size() + 1, headings.size(),
              [&](std::size_t i, std::size_t j) {
                if (i == 0 || j == 0) return name_cell(i == 0 ? headings[j] : row_names[i - 1]);
                return format_number(entry_of(array, i - 1, j - 1));
              });
  out.commit();
}

void require_array_extension(const std::filesystem::path& path) {
  formats::array_format_by_extension(path);
}

}  // namespace infimum
