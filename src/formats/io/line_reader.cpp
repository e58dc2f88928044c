#include "formats/io/line_reader.hpp"

#include <fmt/core.h>

#include "formats/io/text.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::formats {

bool LineReader::read_piece() {
  monitor_.poll();
  if (ahead_ != nullptr) {
    scanned_ = &ahead_->next();
    next_scanned_ = 1;
    piece_ = scanned_->text;
  } else {
    piece_ = input_.read();
  }
  seen_cr_ = seen_cr_ || piece_.find('\r') != std::string_view::npos;
  if (scanned_ != nullptr && !scanned_->lines.empty()) return true;
  seen_nul_ = seen_nul_ || piece_.find('\0') != std::string_view::npos;
  seen_non_ascii_ = seen_non_ascii_ || !is_ascii(piece_);
  return !piece_.empty();
}

std::size_t LineReader::find_line_end() const {
  if (!seen_cr_) return std::min(piece_.find('\n'), piece_.size());
  return std::find_if(piece_.begin(), piece_.end(), [](char c) { return c == '\n' || c == '\r'; }) -
         piece_.begin();
}

bool LineReader::read_line() {
  held_.clear();
  while (!piece_.empty() || read_piece()) {
    if (std::exchange(after_cr_, false) && piece_.front() == '\n') {
      piece_.remove_prefix(1);
      continue;
    }
    if (held_.empty() && take_scanned_line()) return true;
    const std::size_t end = find_line_end();
    line_ = piece_.substr(0, end);
    if (seen_nul_ && line_.find('\0') != std::string_view::npos) {
      fail_at(lines_read_ + 1, "a zero byte: this is not a text file");
    }
    if (held_.size() + end > kMaxLineBytes) {
      fail_at(lines_read_ + 1, fmt::format("the line is longer than {} MiB", kMaxLineBytes >> 20U));
    }
    piece_.remove_prefix(end);
    if (piece_.empty() || !held_.empty()) line_ = held_.append(line_);
    if (!piece_.empty()) {
      after_cr_ = piece_.front() == '\r';
      piece_.remove_prefix(1);
      return true;
    }
  }
  line_ = held_;
  return !held_.empty();
}

bool LineReader::take_scanned_line() {
  if (scanned_ == nullptr || next_scanned_ >= scanned_->lines.size()) return false;
  const ScannedText::Line& before = scanned_->lines[next_scanned_ - 1];
  const ScannedText::Line& own = scanned_->lines[next_scanned_];
  const char* text = scanned_->text.data();
  // What is left begins with this line, or with the line feed of a CRLF.
  if (piece_.data() + (after_cr_ ? 1 : 0) != text + before.end + 1) return false;
  ++next_scanned_;
  after_cr_ = false;
  line_ = {text + before.end + 1, text + own.end - (text[own.end - 1] == '\r' ? 1 : 0)};
  words_ = {scanned_->words.data() + before.word_end, own.word_end - before.word_end};
  piece_ = {text + own.end + 1, scanned_->text.size() - own.end - 1};
  return true;
}

void LineReader::verify_rest() {
  if (ahead_ != nullptr) {
    if (const std::exception_ptr failure = ahead_->close()) std::rethrow_exception(failure);
  }
  input_.verify_rest();
}

void LineReader::scan_ahead(int threads, const std::function<void()>& parse) {
  ScannedText unread{std::string(piece_)};  // The helpers will overwrite the file's own buffer.
  unread.scan();
  piece_ = unread.text;
  scanned_ = &unread;
  next_scanned_ = 1;
  ReadAhead ahead(input_);
  ahead_ = &ahead;
  TaskPool pool(threads);
  pool.run(pool.threads(), kInfinity, [&](int task) {
    if (task > 0) return ahead.help();
    try {
      parse();
    } catch (...) {
      ahead.close();
      throw;
    }
    ahead.close();
  });
  ahead_ = nullptr;
  scanned_ = nullptr;
  piece_ = {};
}

bool LineReader::next() {
  words_ = {};
  if (!replay_.empty()) {
    number_ = replay_.front().number;
    line_ = held_ = std::move(replay_.front().text);
    replay_.pop_front();
    return true;
  }
  if (!take_scanned_line() && !read_line()) return false;
  number_ = ++lines_read_;
  if (seen_non_ascii_ && !is_ascii(line_)) {
    if (!is_utf8(line_) && !std::exchange(seen_latin1_, true)) {
      warn("the text is not UTF-8 and is read as Latin-1");
    }
    line_ = held_ = to_plain_text(line_);
  }
  return true;
}

}  // namespace infimum::formats
