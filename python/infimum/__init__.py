"""Linear, integer and semidefinite programs and sparse recovery, with every answer checked.

Options are keywords, named as the command's flags with `_` for `-`. A solve releases the GIL, and
stops on Ctrl-C. Infeasibility and limits are results; bad input raises `InputError`, a ValueError.
"""

from infimum import sim
from infimum._core import DeviceError, InputError
from infimum._core import version as __version__
from infimum._explanation import Bound, Conflict, Explanation, MovedBound, Relaxation
from infimum._gram import gram
from infimum._linprog import LinprogResult, linprog
from infimum._milp import MilpResult, milp
from infimum._model import Incumbent, LpResult, Model, solve_all
from infimum._recovery import LassoResult, PursuitResult, basis_pursuit, lasso, lasso_path
from infimum._results import Progress, Result, Status, StoppedError
from infimum._sampling import Sampling
from infimum._sdp import SdpResult, sdp
from infimum._spectrum import BlockSpectrum, Zero, spectrum
from infimum._validation import CrossValidationResult, lasso_cv

__all__ = [
    "BlockSpectrum",
    "Bound",
    "Conflict",
    "CrossValidationResult",
    "DeviceError",
    "Explanation",
    "Incumbent",
    "InputError",
    "LassoResult",
    "LinprogResult",
    "LpResult",
    "MilpResult",
    "Model",
    "MovedBound",
    "Progress",
    "PursuitResult",
    "Relaxation",
    "Result",
    "Sampling",
    "SdpResult",
    "Status",
    "StoppedError",
    "Zero",
    "__version__",
    "basis_pursuit",
    "gram",
    "lasso",
    "lasso_cv",
    "lasso_path",
    "linprog",
    "milp",
    "sdp",
    "sim",
    "solve_all",
    "spectrum",
]
