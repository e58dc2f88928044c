#include <random>

#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"
#include "scratch.hpp"

namespace infimum {
namespace {

class Compression : public testing::FileTest {
 protected:
  std::string packed(const std::string& text, const std::string& extension) {
    formats::OutputFile out(folder_ / ("part" + extension));
    (out << text).commit();
    return text_of(folder_ / ("part" + extension));
  }

  std::string unpacked(const std::string& bytes) {
    return formats::InputFile(file(bytes)).read_all(std::size_t{1} << 30U);
  }

  /// Hardly shrinks, so it takes several pieces on either side of a codec.
  static std::string noise(std::size_t size) {
    std::mt19937 random(size);
    std::string text(size, ' ');
    for (char& c : text) c = static_cast<char>('!' + random() % 90);
    return text;
  }
};

const std::vector<std::string> kStreamExtensions{".gz", ".bz2", ".xz", ".zst"};

TEST_F(Compression, EverySizeSurvives) {
  for (const char* extension : {".gz", ".bz2", ".xz", ".ZST", ".zip"}) {
    for (const std::size_t size : {0, 1, 65536, 200001}) {
      const std::string text = noise(size);
      const std::string bytes = packed(text, extension);
      EXPECT_TRUE(bytes != text && unpacked(bytes) == text) << extension << " " << size;
    }
  }
}

TEST_F(Compression, MembersAreJoined) {
  for (const std::string& extension : kStreamExtensions) {
    std::string bytes;
    for (const char* text : {"one ", "", "two"}) {
      bytes += packed(text, extension);
      bytes.append(*text == 'o' ? 0 : 70000, '\0');  // Padding that spans pieces.
    }
    EXPECT_EQ(unpacked(bytes), "one two");
  }
  EXPECT_EQ(unpacked(std::string("\x50\x2A\x4D\x18\2\0\0\0hi", 10) + packed("one", ".zst")), "one");
}

TEST_F(Compression, DamageIsNoticedEvenAfterTheModel) {
  const std::string model = "min\n x\nend\n" + std::string(70000, '\n');
  for (const std::string& extension : kStreamExtensions) {
    std::string bytes = packed(model, extension);
    EXPECT_EQ(read(bytes).cols(), 1);
    for (std::size_t size = 6; size < bytes.size(); ++size) {
      expect_refused(bytes.substr(0, size), "data is truncated");
    }
    expect_refused(bytes + "junk that is not a member", "data is corrupt");
    bytes[bytes.size() - 3] ^= 1;
    expect_refused(bytes, "data is corrupt");
  }
  std::string zip = packed(model, ".zip");
  expect_refused(zip.substr(0, zip.size() - 30), "corrupt or truncated");
  constexpr std::size_t kChecksumInDirectory = 16;
  zip[zip.rfind("PK\1\2") + kChecksumInDirectory] ^= 1;
  expect_refused(zip, "'part' is corrupt");
}

TEST_F(Compression, LayersAreUndoneUpToALimit) {
  const std::string thrice = packed(packed(packed("text", ".bz2"), ".zip"), ".gz");
  EXPECT_EQ(unpacked(thrice), "text");
  expect_refused(packed(thrice, ".xz"), "compressed over 3 times");
  expect_refused(packed(std::string(257, '\0') + "ustar", ".xz"), "this is tar data");
  EXPECT_EQ(unpacked("BZh1,BZh2\n1,2\n"), "BZh1,BZh2\n1,2\n");
}

TEST_F(Compression, ExpansionIsLimited) {
  const std::string mebibyte(std::size_t{1} << 20U, '\n');
  const auto read_copies = [this](const std::string& member) {
    std::string bytes;
    for (int k = 0; k < 70; ++k) bytes += member;
    formats::InputFile(file(bytes)).verify_rest();
  };
  expect_error([&] { read_copies(packed(mebibyte, ".gz")); }, "expands more than 250 times");
  expect_error([&] { read_copies(packed(mebibyte, ".zst")); }, "expands more than 2000 times");
  read_copies(packed(mebibyte + noise(1000), ".zst"));
}

}  // namespace
}  // namespace infimum
