// A back end that iterates only on a working set of lines. The others are idle: a column that its
// reduced cost holds at a bound, or a row with slack and no dual. The working set has fewer entries
// to read, and allows longer steps. It is chosen anew at each restart.
#pragma once

#include <functional>
#include <memory>

#include "base/monitor.hpp"
#include "lp/pdhg/backend.hpp"
#include "lp/pdhg/preconditioner.hpp"

namespace infimum::lp::pdhg {

using BackendMaker =
    std::function<std::unique_ptr<Backend>(const LinearProgram& lp, const LineValues& steps)>;

/// Its vectors and its tallies are those of the whole model. `scaling` is the whole model's.
[[nodiscard]] std::unique_ptr<Backend> make_sifting_backend(const LinearProgram& lp,
                                                            Preconditioner scaling,
                                                            BackendMaker make, Monitor& monitor);

}  // namespace infimum::lp::pdhg
