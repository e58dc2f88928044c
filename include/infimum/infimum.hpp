// The whole public API.
#pragma once

#include "infimum/control.hpp"
#include "infimum/error.hpp"
#include "infimum/linear_program.hpp"
#include "infimum/lp_builder.hpp"
#include "infimum/lp_check.hpp"
#include "infimum/lp_files.hpp"
#include "infimum/lp_options.hpp"
#include "infimum/lp_solution.hpp"
#include "infimum/lp_solve.hpp"
#include "infimum/lp_transform.hpp"
#include "infimum/status.hpp"
