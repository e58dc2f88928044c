#include <gtest/gtest.h>

#include <cstdio>
#include <cstdlib>
#include <limits>

#include "report/printable.hpp"
#include "report/progress_line.hpp"
#include "report/summary.hpp"

namespace infimum {
namespace {

std::string shown(std::optional<std::size_t> width, std::initializer_list<double> times) {
  char* buffer = nullptr;
  std::size_t size = 0;
  std::FILE* stream = open_memstream(&buffer, &size);
  {
    ProgressLine line(stream, width);
    for (const double seconds : times) {
      line.show({.phase = "dual", .objective = 2.5, .iterations = 7, .seconds = seconds});
    }
  }
  std::fclose(stream);
  std::string text(buffer, size);
  std::free(buffer);
  return text;
}

TEST(ProgressLine, ShowsNothingOfAShortSolve) {
  EXPECT_EQ(shown(80, {0.1, 0.9}), "");
}

TEST(ProgressLine, AddsAnOccasionalLineToALog) {
  EXPECT_EQ(shown(std::nullopt, {0.5, 1, 2, 6.5}),
            "1.0s  dual  iter 7  obj 2.5\n6.5s  dual  iter 7  obj 2.5\n");
}

TEST(ProgressLine, RewritesAndErasesOneLineThatFitsTheTerminal) {
  EXPECT_EQ(shown(11, {1, 1.1}), "\r\x1b[K1.0s  dual\r\x1b[K1.1s  dual\r\x1b[K");
}

TEST(Printable, KeepsTextAndEscapesTheRest) {
  EXPECT_EQ(printable("Zürich → 東京 🔋"), "Zürich → 東京 🔋");
  EXPECT_EQ(printable("\x1b[0m\n\x7f"), R"(\x1b[0m\x0a\x7f)");
  EXPECT_EQ(printable("\xc2\x9b"), R"(\xc2\x9b)");                  // A C1 control.
  EXPECT_EQ(printable("\xc0\x9b\xe2\x82"), R"(\xc0\x9b\xe2\x82)");  // Overlong, then cut short.
}

TEST(Summary, IsValidJsonWhateverItHolds) {
  Summary summary("done", "convert", 3, 0.5);
  summary.add_field("objective", std::numeric_limits<double>::quiet_NaN());
  summary.add_field("model/name", std::string("\"\x1b\xff"));
  EXPECT_EQ(summary.json(), R"({"status":"done","method":"convert","iterations":3,"seconds":0.5,)"
                            R"("model":{"name":"\"\u001b\ufffd"}})"
                            "\n");
}

}  // namespace
}  // namespace infimum
