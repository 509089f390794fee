"""The limit state: a function of the variables that is negative where the structure fails."""

import copy
import math
from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.expression.parser import parse
from reliability.expression.tape import Tape

__all__ = ["LimitState"]

Values = Mapping[str, FloatArray]


def _tape_of(definition: object) -> Tape | None:
    try:
        if isinstance(definition, str):
            return parse(definition)
        if hasattr(definition, "free_symbols"):
            from reliability.expression.from_sympy import from_sympy

            return from_sympy(definition)
        if not callable(definition):
            raise ProblemError("give a text, a sympy expression or a function")
    except ProblemError as error:
        raise ProblemError(f"limit_state: {error}") from None
    return None


class LimitState:
    """A text, a sympy expression or a vectorised function. Failure is a value below zero.

    A function takes one dictionary of the constants and of arrays by name, of shape (samples,) or
    (samples, count) for a group, and returns an array of shape (samples,). `gradient` takes the
    same and returns the derivatives by name; it is checked against finite differences, which are
    used in its absence. `bounds` gives a physical range (lower, upper) by name: the methods hold
    samples at its edge and count them in a warning.
    """

    # Whether it is a model that tells how near each failure mode is, and has a cheaper lower bound;
    # and its groups of which a single entry can cause failure.
    _has_modes = _has_bound = False
    _series: tuple[str, ...] = ()
    # The value plus the number is proportional to these powers of variables.
    _scaling: tuple[Mapping[str, int], float] = {}, 0.0

    def __init__(
        self,
        definition: Any,
        *,
        gradient: Callable[[Values], Mapping[str, ArrayLike]] | None = None,
        constants: Mapping[str, float] | None = None,
        bounds: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        self._tape = _tape_of(definition)
        if self._tape is not None and gradient is not None:
            raise ProblemError("gradient has no effect: that of an expression is derived")
        self._function = definition if self._tape is None else None
        self._gradient, self._has_gradient = gradient, gradient is not None
        self._bounds = dict(bounds or {})
        for name, (lower, upper) in self._bounds.items():
            if not lower <= upper:
                raise ProblemError(f"bounds.{name}: {lower:g} is not below {upper:g}")
        self._constants = self._checked(constants or {})

    def _checked(self, constants: Mapping[str, float]) -> dict[str, np.float64]:
        for name, value in constants.items():
            if not math.isfinite(value):
                raise ProblemError(f"constants.{name} must be a finite number, not {value}")
            if self._tape is not None and name not in self._tape.names:
                raise ProblemError(f"constants.{name} is not a name in limit_state; remove it")
        return {name: np.float64(value) for name, value in constants.items()}

    @property
    def names(self) -> tuple[str, ...] | None:
        """The variables of an expression, or None for a function."""
        if self._tape is None:
            return None
        return tuple(name for name in self._tape.names if name not in self._constants)

    @property
    def constants(self) -> dict[str, float]:
        """The fixed values by name."""
        return dict(self._constants)

    def with_constants(self, **constants: float) -> Self:
        """A copy with other values of its constants. Nothing is parsed or derived again."""
        changed = copy.copy(self)
        changed._constants = self._constants | self._checked(constants)
        return changed

    def __call__(self, values: Mapping[str, ArrayLike]) -> FloatArray:
        """The limit state at the given values of its variables."""
        known: dict[str, Any] = {name: np.asarray(v, dtype=float) for name, v in values.items()}
        known |= self._constants
        if self._function is not None:
            result = np.asarray(self._function(known))
            if result.dtype.kind not in "fiu":
                raise ProblemError(
                    f"limit_state: the function returns {result.dtype} values; return a real "
                    "margin such as R - S, negative at failure"
                )
            return result.astype(float, copy=False)
        assert self._tape is not None
        if missing := [name for name in self._tape.names if name not in known]:
            raise ProblemError(f"limit_state: no value is given for {', '.join(missing)}")
        with np.errstate(all="ignore"):
            return np.asarray(self._tape.value([known[name] for name in self._tape.names]))

    def _restricted(self, to_bound: bool = False, ceiling: float = math.inf) -> Self:
        """A model's lower bound, or its margin that need be exact only below `ceiling`."""
        return self

    def _approximations(self) -> list[tuple[Self, float]]:
        """Stand-ins for a slow model, the most promising first, with their share of its cost."""
        return []

    def _utilisation(self, values: Values) -> FloatArray:
        """By sample and failure mode, the share of its limit that a model uses when it fails."""
        raise NotImplementedError

    def _solves(self, values: Values) -> int | None:
        """The evaluations of a model that these samples take, if not one each."""
        return None

    def _linearise(self, values: Values) -> tuple[FloatArray, Mapping[str, ArrayLike]] | None:
        """A function's values and derivatives, or None if it has no gradient."""
        if self._gradient is None:
            return None
        return self(values), self._gradient({**values, **self._constants})  # type: ignore[dict-item]
