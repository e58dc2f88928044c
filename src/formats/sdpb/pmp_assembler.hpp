#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "formats/big_matrix/decimal_batch.hpp"
#include "formats/io/input_file.hpp"
#include "infimum/control.hpp"
#include "infimum/pmp.hpp"

namespace infimum::formats::pmp {

/// A program as its readers build it, over one file or several. It holds one matrix at a time.
class PmpAssembler {
 public:
  PmpAssembler(int precision, const MatrixSink& sink, const StopToken* stop, int threads = 1)
      : precision_(precision), sink_(sink), stop_(stop), batch_(precision, threads) {}

  /// `line` tells where the reader is, for as long as it makes calls.
  void begin_file(std::string name, std::function<std::int64_t()> line);
  [[noreturn]] void fail(const std::string& cause) const { fail_at(line_(), cause); }

  /// `text` without blanks around it. Fails unless it is a decimal within the limits.
  [[nodiscard]] std::string decimal(std::string_view text) const;
  /// An empty list is as good as none.
  void set_objective(Decimals numbers);
  void set_normalization(Decimals numbers);

  /// Valid until end_matrix(), for the reader to fill in all but order and coefficients.
  PolynomialMatrix& begin_matrix();
  void begin_entry();
  void begin_polynomial();
  void add_coefficient(std::string_view text) {
    add_term(text, numbers_ - polynomial_starts_.back());
  }
  /// Adds text × x^power to the polynomial.
  void add_term(std::string_view text, std::size_t power);
  /// Marks the entries so far as whole rows.
  void end_row() { row_ends_.push_back(entries_.size()); }
  /// Without an order, that is the number of rows.
  void end_matrix(std::optional<std::size_t> order = std::nullopt);

  /// The matrices since the last call. The next one gets the number 0.
  Index restart_numbers() { return std::exchange(matrices_, 0); }
  [[nodiscard]] const PolynomialProgram& head() const { return head_; }
  /// Throws InputError, naming `path`, unless the files had an objective and a matrix.
  [[nodiscard]] PolynomialProgram finish(const std::filesystem::path& path, Index matrices);

  /// If set, it gets each matrix that the sink does not want, without coefficients, and its degree.
  std::function<void(const PolynomialMatrix&, Index)> on_unwanted;

 private:
  struct EntryStart {
    std::size_t polynomial;
    std::int64_t line;
  };

  [[noreturn]] void fail_at(std::int64_t line, const std::string& cause) const;
  [[nodiscard]] bigfloat::Decimal scan(std::string_view text) const;
  void set_once(Decimals& known, Decimals numbers, std::string_view name) const;
  void require_room(double bytes) const;
  /// The words of a polynomial's coefficients.
  [[nodiscard]] std::span<const bigfloat::Limb> polynomial(std::size_t entry, std::size_t i) const;
  [[nodiscard]] std::size_t require_even_shape(std::size_t order);
  [[nodiscard]] Index longest_polynomial() const;
  void assemble(std::size_t order, std::size_t count);

  int precision_;
  const MatrixSink& sink_;
  const StopToken* stop_;
  DecimalBatch batch_;
  std::size_t width_ = BigMatrix::words_per_entry(precision_);
  std::string file_;
  std::function<std::int64_t()> line_;
  PolynomialProgram head_;
  Index matrices_ = 0;

  std::optional<PolynomialMatrix> matrix_;
  bool is_wanted_ = false;
  std::size_t numbers_ = 0;
  std::vector<bigfloat::Limb> words_;  ///< Empty unless the matrix is wanted.
  std::vector<std::size_t> polynomial_starts_;
  std::vector<EntryStart> entries_;
  std::vector<std::size_t> row_ends_;
};

/// In the format that its name or its content gives.
void read_program_file(const std::filesystem::path& file, PmpAssembler& assembler);
void read_json(InputFile input, PmpAssembler& assembler);
void read_xml(InputFile input, PmpAssembler& assembler);
void read_mathematica(InputFile input, PmpAssembler& assembler);

}  // namespace infimum::formats::pmp
