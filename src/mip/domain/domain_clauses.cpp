// Domain: propagation of clauses by two watched literals (Moskewicz and others, 2001).
#include <algorithm>

#include "mip/domain/domain.hpp"

namespace infimum::mip {
namespace {

/// In between, one for each nonzero, so that clauses do not outweigh the rows.
constexpr Index kLeastKeptClauses = 300;
constexpr Index kMostClauses = 4000;
constexpr double kWorkPerWatch = 8;

}  // namespace

void Domain::add_clause(Clause clause) {
  watches_.resize(bounds_.size());
  clauses_.push_back({std::move(clause), work_});
}

/// Watches the literals that are still open, or else those that were falsified last.
void Domain::attach(Index id) {
  Clause& literals = clauses_[id].literals;
  const auto rank = [this](Literal literal) {
    return excludes(literal) ? last_change_[opposite(literal.side)]
                             : std::numeric_limits<Index>::max();
  };
  for (std::size_t k = 0; k < std::min<std::size_t>(literals.size(), 2); ++k) {
    std::swap(literals[k], *std::ranges::max_element(std::span(literals).subspan(k), {}, rank));
    watches_[opposite(literals[k].side)].push_back({id, literals[k].value});
  }
  if (literals.empty() || excludes(literals[0])) {
    fail(kFirstClause - id);
  } else if (literals.size() == 1 || excludes(literals[1])) {
    tighten(literals[0], kFirstClause - id);
  }
}

void Domain::propagate_clauses(Index side) {
  std::vector<Watch>& watches = watches_[side];
  work_ += kWorkPerWatch * static_cast<double>(watches.size());
  for (std::size_t w = 0; w < watches.size() && !is_infeasible(); ++w) {
    if (!excludes({opposite(side), watches[w].value})) continue;
    const Index id = watches[w].clause;
    Clause& literals = clauses_[id].literals;
    if (literals.size() == 1) return fail(kFirstClause - id);
    if (literals[0].side == opposite(side)) std::swap(literals[0], literals[1]);
    if (holds(literals[0])) continue;
    const auto open = std::find_if(literals.begin() + 2, literals.end(),
                                   [this](Literal literal) { return !excludes(literal); });
    work_ += 2 * static_cast<double>(open - literals.begin());
    if (open != literals.end()) {
      std::swap(literals[1], *open);
      watches_[opposite(literals[1].side)].push_back({id, literals[1].value});
      watches[w--] = watches.back();
      watches.pop_back();
      continue;
    }
    clauses_[id].last_use = work_;
    if (excludes(literals[0])) return fail(kFirstClause - id);
    tighten(literals[0], kFirstClause - id);
  }
}

void Domain::forget_clauses() {
  const std::size_t permanent = model().disjunctions.size();
  const std::size_t most =
      std::clamp(model().lp.matrix.nonzeros(), kLeastKeptClauses, kMostClauses);
  if (clauses_.size() <= permanent + most) return;
  std::ranges::stable_sort(std::span(clauses_).subspan(permanent), std::greater(),
                           &StoredClause::last_use);
  clauses_.resize(permanent + most / 2);
  for (std::vector<Watch>& watches : watches_) watches.clear();
  attached_ = 0;
}

}  // namespace infimum::mip
