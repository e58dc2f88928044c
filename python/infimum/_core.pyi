from collections.abc import Callable, Sequence
from typing import Any

from infimum._arrays import Floats, Packed, StrPath

_Fields = dict[str, Any]
_Listener = Callable[..., object] | None

version: str

class InputError(ValueError): ...
class DeviceError(OSError): ...

class Model:
    offset: float
    maximize: bool
    @property
    def rows(self) -> int: ...
    @property
    def columns(self) -> int: ...
    @staticmethod
    def read(path: StrPath, /) -> Model: ...
    def write(self, path: StrPath, /) -> None: ...
    def add_columns(
        self, cost: Floats, lower: Floats, upper: Floats, names: Sequence[str], a: Packed | None, /
    ) -> None: ...
    def add_rows(
        self, a: Packed, lower: Floats, upper: Floats, names: Sequence[str], /
    ) -> None: ...
    def add_column(
        self,
        cost: float,
        lower: float,
        upper: float,
        name: list[str],
        rows: list[int],
        values: list[float],
        /,
    ) -> None: ...
    def add_row(
        self,
        lower: float,
        upper: float,
        name: list[str],
        columns: list[int],
        values: list[float],
        /,
    ) -> None: ...
    def set_entry(self, row: int, column: int, value: float, /) -> None: ...
    def set_cost(self, column: int, cost: float, /) -> None: ...
    def set_column_bounds(self, column: int, lower: float, upper: float, /) -> None: ...
    def set_row_bounds(self, row: int, lower: float, upper: float, /) -> None: ...
    def get(self, field: str, /) -> Floats: ...
    def remove(self, rows: list[int], columns: list[int], /) -> None: ...
    def matrix(self) -> tuple[Any, ...]: ...
    def names(self, of_rows: bool, /) -> list[str]: ...
    def solve(self, is_warm: bool, options: _Fields, progress: _Listener, /) -> _Fields: ...

class ImplicitModel:
    @property
    def weights(self) -> int: ...
    @property
    def activation(self) -> str: ...
    @staticmethod
    def read(path: StrPath, /) -> ImplicitModel: ...
    def write(self, path: StrPath, /) -> None: ...
    def matrices(self) -> tuple[tuple[Any, ...], ...]: ...
    def predict(self, inputs: Packed, options: _Fields, progress: _Listener, /) -> _Fields: ...

def basis_pursuit(a: Packed, b: Floats, options: _Fields, progress: _Listener, /) -> _Fields: ...
def lasso_path(
    a: Packed,
    b: Floats,
    lambdas: Floats | int,
    weights: Floats | None,
    options: _Fields,
    progress: _Listener,
    /,
) -> list[_Fields]: ...
def fit(
    network: StrPath,
    inputs: Packed,
    sparsity: float | None,
    lambda_: float | None,
    options: _Fields,
    progress: _Listener,
    /,
) -> _Fields: ...
def gram(
    source: object, columns: int | None, precision: int, options: _Fields, progress: _Listener, /
) -> _Fields: ...
def sdp(
    problem: StrPath,
    output: StrPath,
    checkpoints: StrPath,
    start: StrPath | None,
    interval: float,
    solution: str,
    options: _Fields,
    progress: _Listener,
    /,
) -> _Fields: ...
