#include "report/spectrum_summary.hpp"

#include <fmt/format.h>

#include "report/sdp_summary.hpp"

namespace infimum {

double weight_of(const SpectrumZero& zero) {
  double weight = 0;
  for (const std::string& lambda : zero.lambda) weight += std::pow(nearest_double(lambda), 2);
  return weight;
}

Status status_of(std::span<const BlockSpectrum> blocks) {
  const auto is_whole = [](const BlockSpectrum& block) { return block.trouble.empty(); };
  return std::ranges::all_of(blocks, is_whole) ? Status::done : Status::numerical_trouble;
}

Summary spectrum_summary(std::span<const BlockSpectrum> blocks, double seconds,
                         const std::string& output) {
  constexpr std::size_t kShownBlocks = 20;
  constexpr std::size_t kShownZeros = 6;
  constexpr int kShownDigits = 10;
  Summary summary(to_string(status_of(blocks)), kSpectrumMethod, 0, seconds);
  std::vector<Summary::Record> zeros;
  std::size_t listed = 0;
  for (std::size_t j = 0; j < blocks.size(); ++j) {
    std::vector<std::string> shown;
    for (const SpectrumZero& zero : blocks[j].zeros) {
      Summary::Record& record = zeros.emplace_back();
      record = {{"block", static_cast<double>(j)}, {"zero", zero.position}};
      if (!zero.lambda.empty()) record.emplace_back("weight", weight_of(zero));
      if (shown.size() == kShownZeros) shown.emplace_back("...");
      if (shown.size() < kShownZeros) shown.push_back(shortened(zero.position, kShownDigits));
    }
    if (!blocks[j].trouble.empty()) shown = {"failed: " + blocks[j].trouble};
    if (!shown.empty() && listed++ < kShownBlocks)
      summary.add_line(fmt::format("Block {}", j), fmt::to_string(fmt::join(shown, ", ")));
  }
  summary.add_line("Zeros",
                   fmt::format("{} in {}", zeros.size(), counted(std::ssize(blocks), "block")));
  summary.add_field("blocks", std::ssize(blocks));
  summary.add_field("zeros", std::move(zeros));
  double error = 0;
  for (const BlockSpectrum& block : blocks) error = std::max(error, nearest_double(block.error));
  if (error > 0) summary.add_line("Weights", fmt::format("the largest error is {:.2g}", error));
  summary.add_field("error", error);
  if (!output.empty()) {
    summary.add_line("Output", output);
    summary.add_field("output", output);
  }
  summary.add_line("Method", kSpectrumMethod);
  summary.add_line("Seconds", fmt::format("{:.3f}", seconds));
  return summary;
}

}  // namespace infimum
