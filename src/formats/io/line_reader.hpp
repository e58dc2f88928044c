#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "formats/io/file_monitor.hpp"
#include "formats/io/read_ahead.hpp"

namespace infimum::formats {

struct NumberedLine {
  std::int64_t number = 0;
  std::string text;
};

/// The lines of a file as UTF-8, ended by LF, CRLF or CR, and the messages that point at them.
class LineReader {
 public:
  LineReader(const std::filesystem::path& path, const FileOptions& options)
      : input_(path), monitor_(path.string(), options) {}
  LineReader(InputFile input, const FileOptions& options)
      : input_(std::move(input)), monitor_(input_.name(), options) {}

  /// Moves to the next line; false at the end of the file.
  bool next();
  /// Valid until next().
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::int64_t number() const { return number_; }
  /// Makes next() give `lines` again before it reads on.
  void replay(std::deque<NumberedLine> lines) {
    for (; !lines.empty(); lines.pop_back()) replay_.push_front(std::move(lines.back()));
  }
  void verify_rest();

  /// While `parse` runs, the text is scanned ahead, with the help of the other `threads`. It must
  /// be the last to read.
  void scan_ahead(int threads, const std::function<void()>& parse);
  /// The words of line(), or none if it has not been scanned.
  [[nodiscard]] std::span<const Word> words() const { return words_; }
  /// As many scanned words, but `distance` further on, for prefetching. Perhaps none.
  [[nodiscard]] std::span<const Word> words_ahead(std::size_t distance) const {
    if (words_.empty() || std::cmp_less(&scanned_->words.back() - &words_.back(), distance))
      return {};
    return {words_.data() + distance, words_.size()};
  }

  [[noreturn]] void fail(const std::string& cause) const { fail_at(number_, cause); }
  [[noreturn]] void fail_at(std::int64_t line, const std::string& cause) const {
    throw InputError(input_.name(), line, cause);
  }
  void warn(const std::string& text) { warn_at(number_, text); }
  void warn_at(std::int64_t line, const std::string& text) { monitor_.warn(line, text); }

 private:
  bool read_piece();
  bool read_line();
  bool take_scanned_line();
  [[nodiscard]] std::size_t find_line_end() const;

  InputFile input_;
  FileMonitor monitor_;
  std::deque<NumberedLine> replay_;
  std::string_view piece_;  ///< What is left of the last piece of input.
  std::string_view line_;
  std::string held_;  ///< The line, if it cannot be a view of one piece.
  ReadAhead* ahead_ = nullptr;
  const ScannedText* scanned_ = nullptr;  ///< The last piece, if it has been scanned.
  std::size_t next_scanned_ = 0;          ///< Its first line may have begun in another piece.
  std::span<const Word> words_;
  std::int64_t number_ = 0;
  std::int64_t lines_read_ = 0;
  bool after_cr_ = false;
  bool seen_latin1_ = false;
  // What the input has held so far, so that clean files skip the work for each line.
  bool seen_cr_ = false;
  bool seen_nul_ = false;
  bool seen_non_ascii_ = false;
};

}  // namespace infimum::formats
