// Lines that end in CR alone are not scanned ahead, so they give an independent reading.
#include <algorithm>

#include "scratch.hpp"
#include "support/planted_lp.hpp"

namespace infimum::testing {
namespace {

class ReadingAhead : public FileTest {
 protected:
  std::string text_in(ModelFormat format) {
    write_model(folder_ / "model", planted_lp(1, 3000, 6000, 4).lp, {.format = format});
    return text_of(folder_ / "model");
  }
  LinearProgram read_on(int threads, const std::string& text) {
    return read_model(file(text), {.threads = threads});
  }

  static std::string with_line_ends(const std::string& text, const std::string& end) {
    std::string changed;
    for (const char c : text) c == '\n' ? changed += end : changed += c;
    return changed;
  }
};

TEST_F(ReadingAhead, GivesTheSameModelWhereverThePiecesEnd) {
  for (const ModelFormat format : {ModelFormat::free_mps, ModelFormat::cplex_lp}) {
    const std::string text = text_in(format);
    ASSERT_GT(text.size(), 400'000);
    const LinearProgram plain = read_on(1, with_line_ends(text, "\r"));
    for (int shift = 0; shift < 12; ++shift) {
      const std::string padded = std::string(shift, '\n') + text;
      EXPECT_TRUE(read_on(2, padded) == plain);
      EXPECT_TRUE(read_on(1 + shift % 2, with_line_ends(padded, "\r\n")) == plain);
    }
  }
}

TEST_F(ReadingAhead, NamesTheLineOfAFault) {
  std::string text = text_in(ModelFormat::free_mps);
  const std::size_t at = text.find('\n', text.find("COLUMNS") + 200'000) + 1;
  const auto line =
      std::count(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(at), '\n') + 1;
  text.insert(at, " C1 nowhere 1\n");
  for (const char* end : {"\n", "\r\n"})
    expect_error([&] { read_on(2, with_line_ends(text, end)); },
                 ":" + std::to_string(line) + ": unknown row 'nowhere'");
}

TEST_F(ReadingAhead, FindsTheDamageInACompressedFile) {
  const auto path = folder_ / "model.mps.gz";
  write_model(path, planted_lp(1, 20000, 40000, 4).lp);
  std::string packed = text_of(path);
  ASSERT_GT(packed.size(), 200'000);
  expect_error([&] { read_on(2, packed.substr(0, packed.size() - 1000)); }, "truncated");
  packed[packed.size() - 6] ^= 1;  // In the checksum.
  expect_error([&] { read_on(2, packed); }, "gzip");
}

}  // namespace
}  // namespace infimum::testing
