"""Typed records for kernels: a class names the fields, and numpy's structured type follows."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar, get_type_hints, overload

import numpy as np

# Numba compiles a function once for each width of whole number that it is called with.
int64: Any = np.int64


class KernelRecord:
    """Only describes a row of a structured array, by annotations of `float`, `int` or `bool`.

    Kernels read a field as an attribute. Python code has to index it by name.
    """

    if TYPE_CHECKING:

        def __getitem__(self, field: str) -> Any: ...
        def __setitem__(self, field: str, value: Any) -> None: ...

    @classmethod
    def dtype(cls, whole: str = "i8", real: str = "f8") -> np.dtype[Any]:
        formats = {float: real, int: whole, bool: "?"}
        return np.dtype([(n, formats[kind]) for n, kind in get_type_hints(cls).items()], align=True)


Row = TypeVar("Row", bound=KernelRecord)


class Records(np.ndarray[Any, Any], Generic[Row]):
    """For annotations: a structured array whose rows are of that `KernelRecord` class."""

    if TYPE_CHECKING:

        @overload  # type: ignore[override]
        def __getitem__(self, row: int | np.integer[Any]) -> Row: ...
        @overload
        def __getitem__(self, key: Any) -> Any: ...
        def __getitem__(self, key: Any) -> Any: ...


class RecordGrid(np.ndarray[Any, Any], Generic[Row]):
    """For annotations: the same in two dimensions."""

    if TYPE_CHECKING:

        @overload  # type: ignore[override]
        def __getitem__(self, cell: tuple[int, int]) -> Row: ...
        @overload
        def __getitem__(self, row: int) -> Records[Row]: ...
        @overload
        def __getitem__(self, key: Any) -> Any: ...
        def __getitem__(self, key: Any) -> Any: ...


def zero_grid(kind: type[Row], rows: int, columns: int) -> "RecordGrid[Row]":
    return np.zeros((rows, columns), kind.dtype())  # type: ignore[return-value]


def zeros(kind: type[Row], count: int, whole: str = "i8") -> "Records[Row]":
    return np.zeros(count, kind.dtype(whole))  # type: ignore[return-value]


def records(kind: type[Row], rows: Any) -> "Records[Row]":
    """From tuples in the order of the fields, or from a structured array."""
    return np.asarray(rows, kind.dtype())  # type: ignore[return-value]


def records_of(kind: type[Row], rows: Iterable[tuple[Any, ...]]) -> "Records[Row]":
    return np.array(list(rows), kind.dtype())  # type: ignore[return-value]
