#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "infimum/lp_files.hpp"

namespace infimum::testing {

/// A test with an empty folder of its own and a record of warnings.
class FileTest : public ::testing::Test {
 protected:
  FileTest() {
    std::string pattern = ::testing::TempDir() + "infimum-XXXXXX";
    folder_ = mkdtemp(pattern.data());
  }
  ~FileTest() override { std::filesystem::remove_all(folder_); }

  std::filesystem::path file(const std::string& text) const {
    std::ofstream(folder_ / "input", std::ios::binary) << text;
    return folder_ / "input";
  }

  static std::string text_of(const std::filesystem::path& path) {
    std::ifstream stream(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(stream), {}};
  }

  FileOptions options(ModelFormat format = ModelFormat::automatic) {
    return {format, [this](const std::string& text) { warnings_.push_back(text); }};
  }

  LinearProgram read(const std::string& text) { return read_model(file(text), options()); }

  template <class Error = InputError, class Action>
  static void expect_error(Action action, const std::string& message) {
    try {
      action();
      ADD_FAILURE() << "no error; expected " << message;
    } catch (const Error& error) {
      EXPECT_PRED_FORMAT2(::testing::IsSubstring, message, error.what());
    }
  }

  void expect_refused(const std::string& text, const std::string& message) {
    expect_error([&] { read(text); }, message);
  }

  std::filesystem::path folder_;
  std::vector<std::string> warnings_;
};

}  // namespace infimum::testing
