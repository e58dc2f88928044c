#include <gtest/gtest.h>

#include <map>

#include "base/random.hpp"
#include "device/fpga/admm_chips.hpp"
#include "twin_cores.hpp"

namespace infimum::testing {
namespace {

using namespace device;

/// A chip whose every stream stalls at random.
class Cores : public ::testing::TestWithParam<const char*> {
 protected:
  Cores()
      : simulator_(make_simulator(GetParam())),
        channel_(std::make_shared<Channel>(link_to(simulator_), "")),
        chip_(ChannelUse(channel_), monitor_) {
    simulator_->stall(0.25, 1);
  }

  [[nodiscard]] Word number(double x) const { return chip_.shape().format.encode(x); }

  [[nodiscard]] Settings settings(Word stall_limit) const {
    return {.step_limit = 1,
            .cost_limit = number(-1e-3),
            .pivot_tolerance = number(1e-2),
            .rhs_tolerance = number(2e-4),
            .feasibility_tolerance = number(2e-3),
            .stall_limit = stall_limit};
  }

  /// A row of `table` is its entries and then its right-hand side.
  [[nodiscard]] TableauImage image_of(const std::vector<std::vector<double>>& table,
                                      const std::vector<Kind>& kinds) const {
    const std::size_t cols = table[0].size() - 1;
    TableauImage image;
    std::vector<double> phase_one(cols);
    for (std::size_t i = 0; i < table.size(); ++i) {
      Words& row = image.rows.emplace_back();
      for (std::size_t j = 0; j < cols; ++j) {
        row.push_back(number(table[i][j]));
        if (kinds[i] > Kind::plain) phase_one[j] -= table[i][j];
      }
      image.rhs.push_back(number(table[i].back()));
      image.row_labels.push_back(make_label(kinds[i], cols + i));
    }
    for (std::size_t j = 0; j < cols; ++j) {
      image.column_labels.push_back(make_label(Kind::plain, j));
      if (std::ranges::max(kinds) > Kind::plain) image.objective.push_back(number(phase_one[j]));
    }
    return image;
  }

  TableauImage random_image(std::size_t rows, std::size_t cols, double artificial_share) {
    std::vector table(rows, std::vector<double>(cols + 1));
    std::vector<Kind> kinds{Kind::passive};
    for (std::vector<double>& row : table) {
      for (double& entry : row) entry = random_.below(4) == 0 ? 0 : random_.fraction() - 0.4;
      row.back() = random_.below(3) == 0 ? 0 : random_.fraction();
      kinds.push_back(random_.fraction() > artificial_share
                          ? Kind::plain
                          : static_cast<Kind>(2 + random_.below(2)));
    }
    kinds.pop_back();
    return image_of(table, kinds);
  }

  TableauImage read_back(std::size_t rows, std::size_t cols) {
    const TableauLayout layout(rows, cols, chip_.shape());
    TableauImage image{.column_labels = chip_.read({Target::column_labels, 0, cols}),
                       .objective = chip_.read({Target::objective, 0, cols})};
    for (std::size_t i = 0; i < rows; ++i) {
      const std::size_t unit = i % layout.ways;
      const std::size_t first = i / layout.ways * layout.words * chip_.shape().lanes;
      Words& row = image.rows.emplace_back(
          layout.is_streamed ? Words() : chip_.read({Target::tile, unit, cols, first}));
      while (row.size() < cols)
        row.push_back(simulator_->peek(static_cast<int>(unit), first + row.size()));
      image.rhs.push_back(chip_.read({Target::rhs, unit, 1, i / layout.ways})[0]);
      image.row_labels.push_back(chip_.read({Target::row_labels, unit, 1, i / layout.ways})[0]);
    }
    return image;
  }

  [[nodiscard]] TableauLayout layout_of(const TableauImage& image) const {
    return {image.rows.size(), image.column_labels.size(), chip_.shape()};
  }

  void load(const TableauImage& image, const Settings& settings) {
    chip_.load(tableau_loads(image, layout_of(image)));
    chip_.load(std::array{load_of(settings, layout_of(image))});
  }

  /// More than the chip holds: one word more than a bank's queue, and one slot more than a tile.
  TableauImage streamed_image() {
    const ChipShape& shape = chip_.shape();
    const std::size_t words = std::min<std::size_t>(shape.words, 131);
    return random_image(shape.tile_words / words * shape.actors + 3, words * shape.lanes - 1, 0.1);
  }

  /// Rows with disjoint supports are orthogonal.
  AdmmImage admm_image(int rows, int cols) {
    AdmmImage image{std::vector(rows, Words(cols)), Words(rows), Words(cols)};
    for (int j = 0; j < cols; ++j)
      image.rows[j % rows][j] = number((0.5 + random_.fraction()) * std::sqrt(0.6 * rows / cols));
    for (Word& entry : image.b) entry = number(random_.fraction() - 0.5);
    return image;
  }

  [[nodiscard]] Settings admm_settings() const {
    return {.step_limit = 3,
            .threshold = number(0.1),
            .relaxation = number(1.2),
            .residual_tolerance = number(0.004)};
  }

  /// Compares all the state after every pivot.
  Outcome follow(const TableauImage& image, const Settings& settings, int most_pivots) {
    TwinSimplex twin(chip_.shape().format, image, settings);
    load(image, settings);
    Task task = image.objective.empty() ? Task::simplex : Task::phase_one;
    Outcome outcome = Outcome::limit;
    for (int k = 0; k < most_pivots && outcome == Outcome::limit && !HasFailure(); ++k) {
      outcome = chip_.run({std::exchange(task, Task::resume)}).outcome;
      EXPECT_EQ(outcome, twin.step()) << "pivot " << k;
      if (outcome == Outcome::overflow) break;
      EXPECT_TRUE(read_back(image.rows.size(), image.column_labels.size()) == twin.image)
          << "pivot " << k;
    }
    return outcome;
  }

  Monitor monitor_;
  std::shared_ptr<Simulator> simulator_;
  std::shared_ptr<Channel> channel_;
  Accelerator chip_;
  Random random_;
};
INSTANTIATE_TEST_SUITE_P(Chips, Cores, ::testing::Values("sim", "sim:fixed", "sim:narrow"));

TEST_P(Cores, EveryPivotMatchesTheTwin) {
  std::map<Outcome, int> outcomes;
  for (int trial = 0; trial < 30; ++trial) {
    const TableauImage image =
        random_image(1 + random_.below(11), 1 + random_.below(9), trial % 3 * 0.2);
    ++outcomes[follow(image, settings(trial % 4), 40)];
  }
  for (const Outcome outcome : {Outcome::optimal, Outcome::unbounded, Outcome::infeasible}) {
    EXPECT_GT(outcomes[outcome], 0);
  }
}

TEST_P(Cores, EveryPivotMatchesTheTwinWhenStreamed) {
  const TableauImage image = streamed_image();
  follow(image, settings(100), 4);
  EXPECT_TRUE(layout_of(image).is_streamed);
  EXPECT_EQ(chip_.usage().steps, 4);
}

TEST_P(Cores, RowsWithANegativeRightHandSideChangeSignExactly) {
  const NumberFormat& format = chip_.shape().format;
  for (const TableauImage& image : {random_image(9, 7, 0), streamed_image()}) {
    TableauImage turned = image;
    for (std::size_t i = 1; i < image.rows.size(); ++i) {
      if (image.rhs[i] == 0 || random_.below(2) == 0) continue;
      for (Word& entry : turned.rows[i]) entry = number(-format.decode(entry));
      turned.rhs[i] = number(-format.decode(image.rhs[i]));
    }
    Settings chosen = settings(100);
    chosen.step_limit = 0;
    load(turned, chosen);
    chip_.run({.task = Task::simplex, .flags = kNegatesRows});
    const TableauImage got = read_back(image.rows.size(), image.column_labels.size());
    EXPECT_TRUE(turned.rows != image.rows && got.rows == image.rows && got.rhs == image.rhs);
  }
}

TEST_P(Cores, ALoadOfTheSparePageLeavesARunAlone) {
  const TableauImage first = random_image(7, 16, 0.3);
  const TableauImage second = random_image(8, 15, 0);
  ASSERT_TRUE(layout_of(first).fits_page && layout_of(second).fits_page);
  Settings chosen = settings(100);
  chosen.step_limit = 50;
  const auto alone = [&](const TableauImage& image) {
    static_cast<void>(run_tableau(chip_, image, chosen, false));
    return read_back(image.rows.size(), image.column_labels.size());
  };
  const TableauImage first_end = alone(first);
  const TableauImage second_end = alone(second);

  load(first, chosen);
  DeviceUsage usage;
  Words progress;
  {
    Exchange exchange(*channel_, monitor_, usage);
    exchange.post(Command::start, std::array{static_cast<Word>(Task::phase_one)});
    exchange.post(Command::load, std::array{static_cast<Word>(Target::rhs) | kSparePage, 0U, 0U});
    exchange.post(Command::progress, {}, 4, &progress);
    exchange.finish();
  }
  chip_.load(tableau_loads(second, layout_of(second)), true);
  {
    Exchange exchange(*channel_, monitor_, usage);
    exchange.post(Command::await, std::array{1U << 20U}, 4, &progress);
    exchange.finish();
  }
  EXPECT_EQ(progress[0], static_cast<Word>(Outcome::running));
  EXPECT_TRUE(read_back(7, 16) == first_end);
  chip_.run({Task::simplex, {load_of(chosen, layout_of(second))}, {}, kSwapsPages});
  EXPECT_TRUE(read_back(8, 15) == second_end);
}

TEST_P(Cores, BlandsRuleEndsACycle) {
  // Kuhn's example. The least cost and the largest pivot cycle on it.
  const TableauImage image = image_of(
      {{-2, -3, 1, 12, 0}, {-2, -9, 1, 9, 0}, {1.0 / 3, 1, -1.0 / 3, -2, 0}, {2, 3, -1, -12, 2}},
      {Kind::passive, Kind::plain, Kind::plain, Kind::plain});
  EXPECT_EQ(follow(image, settings(1000), 30), Outcome::limit);
  EXPECT_EQ(follow(image, settings(8), 30), Outcome::optimal);
}

TEST_P(Cores, ReportsOverflow) {
  const double large = chip_.shape().format.largest() / 2;
  const TableauImage image =
      image_of({{-1, 0, 0}, {0.125, large, 1}}, {Kind::passive, Kind::plain});
  EXPECT_EQ(follow(image, settings(9), 3), Outcome::overflow);
  EXPECT_EQ(follow(image_of({{-1, 0}, {2, 1}}, {Kind::passive, Kind::plain}), settings(9), 3),
            Outcome::optimal);
}

TEST_P(Cores, EveryAdmmIterationMatchesTheTwin) {
  for (const auto& [rows, cols] : {std::pair(1, 1), {5, 37}, {19, 180}}) {
    const AdmmImage image = admm_image(rows, cols);
    const Settings chosen = admm_settings();
    chip_.load(admm_loads(image, chosen, chip_.shape()));
    TwinArithmetic math(chip_.shape().format);
    AdmmPoint twin{image.s};
    bool has_converged = false;
    for (int run = 0; run < 5 && !has_converged; ++run) {
      int steps = 0;
      for (; steps < 3 && !has_converged; ++steps)
        has_converged = twin_admm_step(math, image, chosen, twin);
      const RunState state = chip_.run({Task::admm,
                                        {},
                                        {reading_of(AdmmVector::s, cols, chip_.shape()),
                                         reading_of(AdmmVector::g, rows, chip_.shape())}});
      ASSERT_EQ(state.outcome, has_converged ? Outcome::optimal : Outcome::limit);
      ASSERT_EQ(state.steps, steps);
      ASSERT_TRUE((state.readings == std::vector{twin.s, twin.g})) << rows << " rows, run " << run;
    }
    EXPECT_TRUE(has_converged || rows > 1);
  }
}

/// Each entry of g has terms from all three chips, which only float32 rounds in another order.
TEST_P(Cores, ChipsThatShareTheColumnsMatchTheTwin) {
  const AdmmImage image = admm_image(5, 37);
  Settings chosen = admm_settings();
  chosen.step_limit = 200;
  TwinArithmetic math(chip_.shape().format);
  AdmmPoint twin{image.s};
  int steps = 1;
  while (!twin_admm_step(math, image, chosen, twin) && steps < 200) ++steps;

  const std::string name = GetParam();
  const AdmmRun run = AdmmChips(name + "," + name + "," + name, monitor_).run(image, chosen);
  EXPECT_EQ(run.outcome, Outcome::optimal);
  EXPECT_EQ(run.steps, steps);
  const double slack = math.format.is_float ? 1e-5 : 0;
  for (std::size_t j = 0; j < twin.s.size(); ++j)
    EXPECT_NEAR(math.value(run.point.s[j]), math.value(twin.s[j]), slack);
  for (std::size_t i = 0; i < twin.g.size(); ++i)
    EXPECT_NEAR(math.value(run.point.g[i]), math.value(twin.g[i]), slack);
}

}  // namespace
}  // namespace infimum::testing
