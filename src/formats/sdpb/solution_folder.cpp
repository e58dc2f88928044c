#include "formats/sdpb/solution_folder.hpp"

#include <fmt/core.h>

#include "formats/io/text.hpp"
#include "formats/sdpb/root_file.hpp"
#include "infimum/big_matrix_files.hpp"

namespace infimum::formats {
namespace {

namespace fs = std::filesystem;

std::string file_of(char letter, std::int64_t number) {
  return fmt::format("{}_{}{}.txt", letter, letter == 'x' ? "" : "matrix_", number);
}

/// Calls visit(letter, file name, matrix, rows, columns) for the parts of a block that have files.
template <class Point, class Visitor>
void for_each_block_file(Index number, const SdpShape& shape, Point& point, Visitor visit) {
  visit('x', file_of('x', number), point.x, shape.rows(), 1);
  for (const int e : {0, 1}) {
    const Index order = shape.cone_order(e);
    if (order == 0) continue;
    visit('X', file_of('X', 2 * number + e), point.primal[e], order, order);
    visit('Y', file_of('Y', 2 * number + e), point.dual[e], order, order);
  }
}

void write_c_minus_by(const fs::path& folder, const SdpResult& result, const Cluster& cluster) {
  RootFile file(folder / "c_minus_By" / "c_minus_By.json", cluster);
  file.add_common("{\"c_minus_By\":[");
  for (Index number = 0; number < std::ssize(result.shapes); ++number) {
    std::string text;
    if (const auto own = result.c_minus_by.find(number); own != result.c_minus_by.end()) {
      for (Index row = 0; row < own->second.rows(); ++row) {
        text += fmt::format("{}\"{}\"", row > 0 ? "," : "", own->second.to_string(row, 0));
      }
    }
    file.add_common(number > 0 ? ",[" : "[");
    file.add_own(text);
    file.add_common("]");
  }
  file.add_common("]}");
  file.commit();
}

std::string verdict_of(const SdpResult& result) {
  const SdpFigures& figures = result.figures;
  return fmt::format(
      "terminateReason = \"{}\";\n"
      "primalObjective = {};\n"
      "dualObjective   = {};\n"
      "dualityGap      = {};\n"
      "primalError     = {};\n"
      "dualError       = {};\n"
      "Solver runtime  = {};\n",
      result.terminate_reason, figures.primal_objective, figures.dual_objective, figures.gap,
      figures.primal_error, figures.dual_error, static_cast<std::int64_t>(result.seconds));
}

}  // namespace

std::string solution_letters(std::string_view list) {
  std::string letters;
  for (std::size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
    end = std::min(list.find(',', start), list.size());
    const std::string_view word = trim(list.substr(start, end - start));
    if (word.size() > 1 || word.find_first_not_of("xyzXY") != kNone)
      throw InputError("writeSolution takes a list of x, y, z, X and Y, not " + quote(word));
    letters += word;
  }
  return letters;
}

void remove_verdict(const fs::path& folder) {
  const fs::path path = folder / "out.txt";
  std::error_code error;
  if (!fs::is_regular_file(path, error)) return;
  fs::remove(path, error);
  if (error) throw InputError(path.string(), 0, "cannot remove: " + error.message());
}

void remove_stale_solution(const fs::path& folder, std::string_view letters,
                           std::span<const SdpShape> shapes) {
  std::error_code ignored;
  const auto remove_unless = [&](bool is_written, char letter, const std::string& name) {
    return !(is_written && letters.find(letter) != kNone) && fs::remove(folder / name, ignored);
  };
  remove_unless(true, 'y', "y.txt");
  remove_unless(true, 'z', "z.txt");
  // The earlier program's blocks end where no file is found.
  bool is_found = true;
  for (Index number = 0; number <= std::ssize(shapes) || is_found; ++number) {
    const bool is_block = number < std::ssize(shapes);
    is_found = remove_unless(is_block, 'x', file_of('x', number));
    for (const int e : {0, 1}) {
      const bool has_cone = is_block && shapes[number].cone_order(e) > 0;
      for (const char letter : {'X', 'Y'})
        is_found |= remove_unless(has_cone, letter, file_of(letter, 2 * number + e));
    }
  }
}

void write_solution_folder(const fs::path& folder, const SdpResult& result,
                           std::string_view letters, const Cluster& cluster) {
  const auto write = [&](char letter, const std::string& name, const BigMatrix& matrix, auto...) {
    if (letters.find(letter) != kNone) write_big_matrix(folder / name, matrix);
  };
  fail_together(cluster, [&] {
    make_folder(folder);
    if (cluster.rank() == 0) {
      write('y', "y.txt", result.point.y);
      write('z', "z.txt", result.z);
    }
    for (const auto& [number, block] : result.point.blocks) {
      for_each_block_file(number, result.shapes[number], block, write);
    }
  });
  write_c_minus_by(folder, result, cluster);
  RootFile file(folder / "out.txt", cluster);
  file.add_common(verdict_of(result));
  file.commit();
}

SdpPoint read_text_checkpoint(const fs::path& folder, const SampledProgram& program) {
  const auto refuse = [](const fs::path& path, const std::string& cause) {
    throw InputError(path.string(), 0,
                     "this checkpoint is of a problem of another shape: " + cause);
  };
  const auto read = [&](char, const std::string& name, BigMatrix& matrix, Index rows, Index cols) {
    matrix = read_big_matrix(folder / name, program.precision(),
                             {.most_exponent = PolynomialMatrix::kMostExponent});
    if (matrix.rows() == rows && matrix.cols() == cols) return;
    refuse(folder / name, fmt::format("this matrix is {} by {}, not {} by {}", matrix.rows(),
                                      matrix.cols(), rows, cols));
  };
  const auto has_block = [&folder](std::int64_t number) {
    std::error_code error;
    return fs::exists(folder / file_of('x', number), error);
  };
  const std::int64_t blocks = std::ssize(program.shapes);
  if (has_block(blocks) || !has_block(blocks - 1))
    refuse(folder, fmt::format("its number of blocks is not {}", blocks));
  SdpPoint point;
  read('y', "y.txt", point.y, program.variables(), 1);
  for (const auto& [number, data] : program.blocks) {
    BlockPoint& block = point.blocks[number];
    for_each_block_file(number, program.shapes[number], block, read);
  }
  return point;
}

}  // namespace infimum::formats
