#include "formats/sdpb/pmp_assembler.hpp"

#include <fmt/core.h>

#include "base/memory.hpp"
#include "bigfloat/dense/entrywise.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/text.hpp"
#include "formats/sdpb/program_decimal.hpp"
#include "infimum/error.hpp"

namespace infimum::formats::pmp {
namespace {

using bigfloat::Limb;

/// Whether two polynomials are equal, apart from zeros at their ends.
bool are_equal(std::span<const Limb> a, std::span<const Limb> b) {
  if (a.size() > b.size()) std::swap(a, b);
  return std::ranges::equal(a, b.first(a.size())) &&
         std::ranges::all_of(b.subspan(a.size()), [](Limb word) { return word == 0; });
}

}  // namespace

void PmpAssembler::begin_file(std::string name, std::function<std::int64_t()> line) {
  file_ = std::move(name);
  line_ = std::move(line);
}

void PmpAssembler::fail_at(std::int64_t line, const std::string& cause) const {
  throw InputError(file_, line, matrix_ ? fmt::format("block {}: {}", matrices_, cause) : cause);
}

bigfloat::Decimal PmpAssembler::scan(std::string_view text) const {
  if (stop_ != nullptr && stop_->stop_requested()) throw Interrupted();
  return program_decimal(text, *this);
}

std::string PmpAssembler::decimal(std::string_view text) const {
  static_cast<void>(scan(text));
  return std::string(trim(text));
}

void PmpAssembler::set_once(Decimals& known, Decimals numbers, std::string_view name) const {
  const auto are_same = [this](const std::string& a, const std::string& b) {
    return a == b || bigfloat::Real::parse(a, precision_) == bigfloat::Real::parse(b, precision_);
  };
  if (known.empty()) {
    known = std::move(numbers);
  } else if (!numbers.empty() && !std::ranges::equal(known, numbers, are_same)) {
    fail(fmt::format("the {} differs from that of an earlier file", name));
  }
}

void PmpAssembler::set_objective(Decimals numbers) {
  set_once(head_.objective, std::move(numbers), "objective");
}

void PmpAssembler::set_normalization(Decimals numbers) {
  set_once(head_.normalization, std::move(numbers), "normalization");
}

void PmpAssembler::require_room(double bytes) const {
  if (bytes < 64.0 * kMebibyte || bytes < static_cast<double>(available_memory())) return;
  fail(fmt::format("its coefficients need {:.0f} MiB, more than is free", bytes / kMebibyte));
}

PolynomialMatrix& PmpAssembler::begin_matrix() {
  is_wanted_ = sink_.wants(matrices_);
  numbers_ = 0;
  words_.clear();
  polynomial_starts_.clear();
  entries_.clear();
  row_ends_.clear();
  return *(matrix_ = PolynomialMatrix{.file = file_, .line = line_()});
}

void PmpAssembler::begin_entry() {
  entries_.push_back({polynomial_starts_.size(), line_()});
}

void PmpAssembler::begin_polynomial() {
  if (polynomial_starts_.size() >= kMaxCount) fail("it has too many polynomials");
  polynomial_starts_.push_back(numbers_);
}

void PmpAssembler::add_term(std::string_view text, std::size_t power) {
  const bigfloat::Decimal number = scan(text);
  if (power > PolynomialMatrix::kMostDegree)
    fail(fmt::format("its degree is over {}", PolynomialMatrix::kMostDegree));
  const std::size_t place = polynomial_starts_.back() + power;
  const bool is_new = place >= numbers_;
  if (is_new) numbers_ = place + 1;
  if (!is_wanted_) return;
  if (numbers_ * width_ > words_.capacity())
    require_room(2.0 * sizeof(Limb) * static_cast<double>(numbers_ * width_));
  words_.resize(numbers_ * width_);
  if (is_new) {
    batch_.add(number, place * width_);
    if (batch_.is_full()) batch_.convert_into(words_.data());
    return;
  }
  batch_.convert_into(words_.data());
  std::vector<Limb> term(width_);
  batch_.add(number, 0);
  batch_.convert_into(term.data());
  bigfloat::update(&words_[place * width_], precision_, mpfr_add,
                   bigfloat::MpfrView(term.data(), precision_).get());
}

std::span<const Limb> PmpAssembler::polynomial(std::size_t entry, std::size_t i) const {
  const std::size_t* start = &polynomial_starts_[entries_[entry].polynomial + i];
  return std::span(words_).subspan(start[0] * width_, (start[1] - start[0]) * width_);
}

std::size_t PmpAssembler::require_even_shape(std::size_t order) {
  for (std::size_t row = 0; row < row_ends_.size(); ++row) {
    if (row_ends_[row] == (row + 1) * order) continue;
    fail(fmt::format("it is not square: it has {} rows, but row {} has {} entries", order, row,
                     row_ends_[row] - row * order));
  }
  if (order == 0) fail("it has no polynomials");
  const std::size_t size = entries_.size();
  if (size != order * order) fail(fmt::format("it has order {}, but {} entries", order, size));
  entries_.push_back({polynomial_starts_.size()});
  polynomial_starts_.push_back(numbers_);
  const std::size_t count = entries_[1].polynomial;
  for (std::size_t k = 0; k < size; ++k) {
    const std::size_t own = entries_[k + 1].polynomial - entries_[k].polynomial;
    if (own == count && own > 0) continue;
    fail_at(entries_[k].line,
            fmt::format("entry ({}, {}) has {} polynomials{}", k / order, k % order, own,
                        k > 0 ? fmt::format(", but the first has {}", count) : ""));
  }
  return count;
}

Index PmpAssembler::longest_polynomial() const {
  std::size_t longest = 1;
  for (std::size_t k = 1; k < polynomial_starts_.size(); ++k) {
    longest = std::max(longest, polynomial_starts_[k] - polynomial_starts_[k - 1]);
  }
  return static_cast<Index>(longest);
}

void PmpAssembler::assemble(std::size_t order, std::size_t count) {
  batch_.convert_into(words_.data());
  const Index longest = longest_polynomial();
  const auto rows = static_cast<Index>(order * (order + 1) / 2 * count);
  require_room(BigMatrix::bytes(rows, longest, precision_));
  matrix_->coefficients = BigMatrix(rows, longest, precision_);
  Index row = 0;
  for (std::size_t c = 0; c < order; ++c) {
    for (std::size_t r = 0; r <= c; ++r) {
      for (std::size_t i = 0; i < count; ++i) {
        const std::span<const Limb> upper = polynomial(r * order + c, i);
        if (!are_equal(upper, polynomial(c * order + r, i))) {
          fail_at(entries_[c * order + r].line,
                  fmt::format("it is not symmetric: polynomial {0} differs between the entries "
                              "({1}, {2}) and ({2}, {1})",
                              i, r, c));
        }
        std::ranges::copy(upper, matrix_->coefficients.words(row++, 0));
      }
    }
  }
}

void PmpAssembler::end_matrix(std::optional<std::size_t> order) {
  const std::size_t rows = order.value_or(row_ends_.size());
  const std::size_t count = require_even_shape(rows);
  matrix_->order = static_cast<Index>(rows);
  if (is_wanted_) {
    assemble(rows, count);
    sink_.take(matrices_, std::move(*matrix_));
  } else if (on_unwanted) {
    on_unwanted(*matrix_, longest_polynomial() - 1);
  }
  matrix_.reset();
  ++matrices_;
}

PolynomialProgram PmpAssembler::finish(const std::filesystem::path& path, Index matrices) {
  const auto refuse = [&path](const std::string& cause) {
    throw InputError(path.string(), 0, cause);
  };
  const Decimals& normalization = head_.normalization;
  if (head_.objective.empty()) refuse("the program has no objective");
  if (matrices == 0) refuse("the program has no polynomial matrix");
  if (!normalization.empty() && normalization.size() != head_.objective.size()) {
    refuse(fmt::format("the normalization has {} entries, but the objective has {}",
                       normalization.size(), head_.objective.size()));
  }
  return std::move(head_);
}

}  // namespace infimum::formats::pmp
