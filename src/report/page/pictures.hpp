// The figures that suit each kind of problem.
#pragma once

#include <span>

#include "infimum/implicit_model.hpp"
#include "infimum/lasso.hpp"
#include "infimum/lp_solve.hpp"
#include "infimum/sdp.hpp"
#include "infimum/spectrum.hpp"
#include "report/page/html.hpp"

namespace infimum::page {

/// The sparsity pattern, and what presolve left.
[[nodiscard]] Html picture_of(const LinearProgram& lp, const LpResult& result);
/// `names` has one for each column, or none.
[[nodiscard]] Html picture_of(std::span<const LassoResult> path,
                              std::span<const std::string> names = {});
[[nodiscard]] Html picture_of(const ImplicitModel& model);
[[nodiscard]] Html picture_of(const SdpResult& result);
/// Where the zeros lie, block by block, and what they weigh.
[[nodiscard]] Html picture_of_spectrum(std::span<const BlockSpectrum> blocks);
/// The cosines between the columns of P, from PᵀP.
[[nodiscard]] Html picture_of_gram(const BigMatrix& q);
[[nodiscard]] Html picture_of_signal(std::string title, std::span<const double> x);

}  // namespace infimum::page
