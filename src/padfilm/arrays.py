"""Names for the array types that pass between the packages."""

from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Sparse: TypeAlias = Any  # a scipy.sparse array; scipy ships no types
# A constant, a value at each node of the mesh, or a function of the coordinates.
Coefficient: TypeAlias = float | Array | Callable[..., Any]
