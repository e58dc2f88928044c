// A zip archive of .npy files: the named arrays of numpy.savez, or the parts of one sparse matrix
// as scipy.sparse.save_npz writes them.
#include <fmt/core.h>

#include "formats/array/matrix_formats.hpp"
#include "formats/array/sparse_entries.hpp"
#include "formats/io/text.hpp"
#include "formats/io/zip_archive.hpp"

namespace infimum::formats {
namespace {

class NpzReader {
 public:
  NpzReader(const ZipReader& archive, const ArraySource& source)
      : archive_(archive), source_(source) {
    constexpr std::string_view kExtension = ".npy";
    for (const std::string& file : archive.files()) {
      if (file.ends_with(kExtension)) keys_.emplace_back(file, 0, file.size() - kExtension.size());
    }
  }

  [[nodiscard]] Table read() const {
    if (keys_.empty()) {
      source_.fail(
          fmt::format("this is a zip archive of {}, and no .npz file; unpack the one that "
                      "is meant, and save a spreadsheet as CSV",
                      list_of(archive_.files())));
    }
    if (source_.member.empty() && has("format") && has("shape") && has("data")) return sparse();
    return array(keys_[source_.pick(keys_, "array")], NpyContent::numbers);
  }

 private:
  struct Member {
    NpyHeader header;
    std::shared_ptr<const std::string> bytes;
  };

  [[nodiscard]] bool has(const std::string& key) const {
    return std::ranges::find(keys_, key) != keys_.end();
  }

  [[nodiscard]] Member member(const std::string& key, NpyContent content) const {
    source_.monitor.poll();
    std::optional<std::string> bytes = archive_.read(key + ".npy");
    if (!bytes) source_.fail(fmt::format("the sparse matrix has no array {}", quote(key)));
    if (!bytes->starts_with(kNpyMagic)) source_.fail(quote(key) + " is not a NumPy array");
    const NpyHeader header = parse_npy_header(*bytes, source_.file.string() + ":" + key, content);
    if (header.data_bytes != bytes->size() - header.data_offset) {
      source_.fail(quote(key) + " does not match its shape");
    }
    return {header, std::make_shared<const std::string>(std::move(*bytes))};
  }

  [[nodiscard]] Table array(const std::string& key, NpyContent content = NpyContent::any) const {
    const auto [header, bytes] = member(key, content);
    if (header.is_text) source_.fail(quote(key) + " holds text, where numbers belong");
    DenseArray numbers = header.array;
    numbers.data = bytes->data() + header.data_offset;
    numbers.owner = bytes;
    return decode_npy(header, numbers, source_);
  }

  [[nodiscard]] DenseArray indices(const std::string& key) const {
    const Table table = array(key);
    if (table.imaginary) source_.fail(quote(key) + " must hold whole numbers");
    return std::get<DenseArray>(table.real);
  }

  /// Bytes or UTF-32, of which only ASCII matters.
  [[nodiscard]] std::string format() const {
    const auto [header, bytes] = member("format", NpyContent::any);
    std::string word = bytes->substr(header.data_offset);
    std::erase(word, '\0');
    return word;
  }

  void read_shape(SparseArrays& arrays) const {
    const DenseArray shape = indices("shape");
    if (shape.rows != 2 || shape.cols != 1) {
      source_.fail(
          fmt::format("the sparse array must have two dimensions, but has {}", shape.rows));
    }
    const std::vector<double> extents = shape.column(0);
    for (const double extent : extents) {
      if (extent >= 1 && extent <= kMaxCount && extent == std::floor(extent)) continue;
      source_.fail(fmt::format("the shape claims a dimension of {}, which must be from 1 to {}",
                               extent, kMaxCount));
    }
    arrays.rows = static_cast<Index>(extents[0]);
    arrays.cols = static_cast<Index>(extents[1]);
  }

  [[nodiscard]] Table sparse() const {
    using enum SparseArrays::Compressed;
    const std::string kind = format();
    if (kind != "csr" && kind != "csc" && kind != "coo") {
      source_.fail(
          fmt::format("the sparse format {} is not read; convert with tocsr(), tocsc() or tocoo() "
                      "and save again",
                      quote(kind)));
    }
    SparseArrays arrays;
    read_shape(arrays);
    arrays.compressed = kind == "coo" ? neither : kind == "csr" ? rows : columns;
    arrays.row = indices(kind == "coo" ? "row" : kind == "csr" ? "indptr" : "indices");
    arrays.col = indices(kind == "coo" ? "col" : kind == "csr" ? "indices" : "indptr");
    const Table data = array("data");
    arrays.real = std::get<DenseArray>(data.real);
    if (data.imaginary) arrays.imaginary = std::get<DenseArray>(*data.imaginary);
    Table table = assemble(arrays, source_);
    if (size_of(arrays.real.element) == 1 && member("data", NpyContent::any).header.is_boolean) {
      // To SciPy, True listed twice is True.
      SparseMatrix flags = *std::get<std::shared_ptr<const SparseMatrix>>(table.real);
      for (double& flag : flags.value) flag = std::min(flag, 1.0);
      table.real = std::make_shared<const SparseMatrix>(std::move(flags));
    }
    return table;
  }

  const ZipReader& archive_;
  const ArraySource& source_;
  std::vector<std::string> keys_;
};

}  // namespace

Table read_npz(const ZipReader& archive, const ArraySource& source) {
  return NpzReader(archive, source).read();
}

}  // namespace infimum::formats
