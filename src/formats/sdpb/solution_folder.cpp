#include "formats/sdpb/solution_folder.hpp"

#include <fmt/core.h>

#include <fstream>
#include <iomanip>

#include "formats/io/json_text.hpp"
#include "formats/sdpb/root_file.hpp"
#include "infimum/big_matrix_files.hpp"

namespace infimum::formats {
namespace {

namespace fs = std::filesystem;

/// Calls visit(letter, file name, matrix, rows, columns) for the parts of a block that have files.
template <class Point, class Visitor>
void for_each_block_file(Index number, const SdpShape& shape, Point& point, Visitor visit) {
  visit('x', solution_file('x', number), point.x, shape.rows(), 1);
  for (const int e : {0, 1}) {
    const Index order = shape.cone_order(e);
    if (order == 0) continue;
    visit('X', solution_file('X', 2 * number + e), point.primal[e], order, order);
    visit('Y', solution_file('Y', 2 * number + e), point.dual[e], order, order);
  }
}

[[noreturn]] void refuse_shape(const fs::path& path, const std::string& cause) {
  throw InputError(path.string(), 0, "this checkpoint is of a problem of another shape: " + cause);
}

}  // namespace

std::string solution_file(char letter, std::int64_t number) {
  return fmt::format("{}_{}{}.txt", letter, letter == 'x' ? "" : "matrix_", number);
}

fs::path slacks_path(const fs::path& folder, std::optional<std::int64_t> step) {
  return folder / "c_minus_By" /
         (step ? fmt::format("c_minus_By.{}.json", *step) : "c_minus_By.json");
}

std::string figure_lines(const SdpFigures& figures, std::string_view ending) {
  return fmt::format(
      "primalObjective = {1}{0}\n"
      "dualObjective   = {2}{0}\n"
      "dualityGap      = {3}{0}\n"
      "primalError     = {4}{0}\n"
      "dualError       = {5}{0}\n",
      ending, figures.primal_objective, figures.dual_objective, figures.gap, figures.primal_error,
      figures.dual_error);
}

std::string solution_letters(std::string_view list) {
  std::string letters;
  for (std::size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
    end = std::min(list.find_first_of(", \t", start), list.size());
    const std::string_view word = trim(list.substr(start, end - start));
    if (word.size() > 1 || word.find_first_not_of("xyzXY") != kNone)
      throw InputError("writeSolution takes a list of x, y, z, X and Y, not " + quote(word));
    letters += word;
  }
  return letters;
}

void remove_verdict(const fs::path& folder) {
  std::error_code error;
  if (fs::is_regular_file(folder / "out.txt", error)) remove_file(folder / "out.txt");
}

void empty_verdict(const fs::path& folder) {
  make_folder(folder);
  OutputFile(folder / "out.txt").commit();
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
    is_found = remove_unless(is_block, 'x', solution_file('x', number));
    for (const int e : {0, 1}) {
      const bool has_cone = is_block && shapes[number].cone_order(e) > 0;
      for (const char letter : {'X', 'Y'})
        is_found |= remove_unless(has_cone, letter, solution_file(letter, 2 * number + e));
    }
  }
}

void write_slacks(const fs::path& path, const std::map<Index, BigMatrix>& own, std::int64_t count,
                  const Cluster& cluster) {
  RootFile file(path, cluster);
  file.add_common("{\"c_minus_By\":[");
  for (Index number = 0; number < count; ++number) {
    const auto block = own.find(number);
    Decimals slacks;
    for (Index row = 0; block != own.end() && row < block->second.rows(); ++row)
      slacks.push_back(block->second.to_string(row, 0));
    file.add_common(number > 0 ? "," : "");
    file.add_own(block != own.end() ? json_list(slacks) : "");
  }
  file.add_common("]}");
  file.commit();
}

void write_solution_folder(const fs::path& folder, const SdpResult& result,
                           std::string_view letters, const Cluster& cluster) {
  const auto write = [&](char letter, const std::string& name, const BigMatrix& matrix, auto...) {
    if (letters.find(letter) != kNone) write_big_matrix(folder / name, matrix);
  };
  fail_together(cluster, [&] {
    make_folder(folder);
    if (cluster.rank() == 0) {
      remove_file(folder / kQFactorFile);  // It belongs to the solution before.
      write('y', "y.txt", result.point.y);
      write('z', "z.txt", result.z);
    }
    for (const auto& [number, block] : result.point.blocks) {
      for_each_block_file(number, result.shapes[number], block, write);
    }
  });
  write_slacks(slacks_path(folder), result.c_minus_by, std::ssize(result.shapes), cluster);
  RootFile file(folder / "out.txt", cluster);
  file.add_common(fmt::format("terminateReason = \"{}\";\n{}Solver runtime  = {};\n",
                              result.terminate_reason, figure_lines(result.figures, ";"),
                              static_cast<std::int64_t>(result.seconds)));
  file.commit();
}

std::string read_terminate_reason(const fs::path& folder) {
  std::ifstream file(folder / "out.txt");
  std::string name;
  std::string reason;
  char equals = 0;
  file >> name >> equals >> std::quoted(reason);
  return name == "terminateReason" ? reason : "";
}

BigMatrix read_solution_matrix(const fs::path& path, Index rows, Index cols, int precision) {
  BigMatrix matrix =
      read_big_matrix(path, precision, {.most_exponent = PolynomialMatrix::kMostExponent});
  if (matrix.rows() == rows && matrix.cols() == cols) return matrix;
  refuse_shape(path, fmt::format("this matrix is {} by {}, not {} by {}", matrix.rows(),
                                 matrix.cols(), rows, cols));
}

SdpPoint read_text_point(const fs::path& folder, const SampledProgram& program,
                         std::string_view letters) {
  const auto read = [&](char letter, const std::string& name, BigMatrix& matrix, Index rows,
                        Index cols) {
    if (letters.find(letter) == kNone) return;
    if (std::error_code error; !fs::exists(folder / name, error)) {
      throw InputError(
          folder.string(), 0,
          fmt::format("there is no {} here; writeSolution must include {}", name, letter));
    }
    matrix = read_solution_matrix(folder / name, rows, cols, program.precision());
  };
  const auto has_block = [&folder](std::int64_t number) {
    std::error_code error;
    return fs::exists(folder / solution_file('x', number), error);
  };
  const std::int64_t blocks = std::ssize(program.shapes);
  if (has_block(blocks) || (has_block(0) && !has_block(blocks - 1)))
    refuse_shape(folder, fmt::format("its number of blocks is not {}", blocks));
  SdpPoint point;
  read('y', "y.txt", point.y, program.variables(), 1);
  for (const auto& [number, data] : program.blocks) {
    BlockPoint& block = point.blocks[number];
    for_each_block_file(number, program.shapes[number], block, read);
  }
  return point;
}

}  // namespace infimum::formats
