"""Uses the Python package of commit 62a4755: python program.py EXAMPLES RELEASED_FILES SCRATCH"""

import sys
from decimal import Decimal
from math import inf, nan
from pathlib import Path

import numpy as np
import pytest

import infimum

examples, files, scratch = map(Path, sys.argv[1:])

found = infimum.linprog([-3, -2], [[1, 1]], [6], bounds=[(0, 4), (0, None)], method="highs")
assert isinstance(found, infimum.LinprogResult) and found.success and found.status == 0
assert found.fun == -16 and found.ineqlin.marginals[0] == -2

model = infimum.Model(maximize=True, offset=1)
x = model.add_column(3, 0, 4, name="x")
[y] = model.add_columns([2])
cap = model.add_row({x: 1, y: 1}, upper=6)
assert model.add_rows(np.array([[1, 0]]), upper=[9]) == range(1, 2)
result = model.solve(time_limit=10, threads=1, progress=lambda now: now.iterations < 0)
assert isinstance(result, infimum.LpResult) and result.evidence["passed"]
assert (result.status, result.objective, result.y[cap]) == ("optimal", 17, 2)
assert list(result.row_activity) == [6, 4] and list(result.reduced_costs) == [1, 0]

model.set_row_bounds(cap, -inf, 7)
model.set_column_bounds(x, 0, 5)
model.set_coefficient(cap, y, 2)
model.remove(rows=[1])
model.set_cost(y, nan)
with pytest.raises(infimum.InputError):
    model.solve()
with pytest.raises(IndexError):
    model.set_cost(2, 1)
model.set_cost(y, 4)
for options in ({}, {"warm": False}, {"method": "tableau"}, {"method": "barrier"}):
    assert model.solve(**options).objective == pytest.approx(20)
assert model.solve(method="tableau").method == "tableau"
assert model.solve(time_limit=0).status == "time_limit"
model.maximize, model.offset = False, 0
assert model.solve().objective == 0
model.set_row_bounds(cap, -inf, -1)
assert model.solve().status == "infeasible" and model.solve().ray is not None

model.write(scratch / "model.lp")
read = infimum.Model.read(scratch / "model.lp")
assert read.shape == (1, 2) and read.column_names == ["x", "C2"] and read.row_names == ["R1"]
assert read.matrix.toarray().tolist() == [[1, 2]] and list(read.cost) == [3, 4]
assert list(read.column_bounds[1]) == [5, inf] and list(read.row_bounds[1]) == [-1]

a, b = np.array([[1.0, 0, 1], [0, 1, 1]]), [2, 2]
assert infimum.basis_pursuit(a, b).x == pytest.approx([0, 0, 2], abs=1e-7)
assert infimum.lasso(a, b, 1).x == pytest.approx([0, 0, 1.5], abs=1e-7)
assert len(infimum.lasso_path(a, b, 5)) == 5

network = infimum.sim.ImplicitModel.read(files / "spirals.npz")
assert network.activation == "relu" and network.weights > 0
assert network.predict(np.array([[0.5, 0.5]])).sum() == pytest.approx(1)

assert infimum.gram([["3"], [4]], precision=256)[0, 0] == Decimal(25)
bound = infimum.sdp(examples / "kissing.m", 448)
assert isinstance(bound, infimum.SdpResult) and round(bound.objective, 20) == -240
