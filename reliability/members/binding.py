"""A member as a limit state of its random fields."""

import copy
import math
from collections.abc import Mapping
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.limit_state import LimitState, Values
from reliability.members.member import Member, MemberWithModes
from reliability.variables import Group, RandomVector


def _samples(member: Member, values: Values) -> dict[str, FloatArray]:
    """Contiguous arrays, with the constants spread over the samples."""
    count = max(len(v) for v in values.values() if np.ndim(v))
    return {
        path: np.ascontiguousarray(v)
        if np.ndim(v)
        else np.full((count, *np.shape(member.field(path).value)), v)
        for path, v in values.items()
    }


def _margin(member: Member, values: Values) -> FloatArray:
    return member.margin(_samples(member, values))


class _MemberLimitState(LimitState):
    """A member gives its margin and gradient in one solve."""

    member: Any

    def _of(self, member: Member) -> Self:
        other = copy.copy(self)
        other.member, other._function = member, partial(_margin, member)
        return other

    def _restricted(self, to_bound: bool = False, ceiling: float = math.inf) -> Self:
        return self._of(self.member.lower_bound()) if to_bound else self

    def _approximations(self) -> list[tuple[Self, float]]:
        found: list[tuple[Member, float]] = getattr(self.member, "_approximations", list)()
        return [(self._of(member), cost) for member, cost in found]

    def _utilisation(self, values: Values) -> FloatArray:
        known: dict[str, Any] = {**values, **self._constants}
        return np.asarray(self.member.utilisation(_samples(self.member, known)))

    def _linearise(self, values: Values) -> tuple[FloatArray, Mapping[str, ArrayLike]] | None:
        known: dict[str, Any] = {**values, **self._constants}
        margin, gradient = self.member.margin_gradient(_samples(self.member, known))
        return margin, {path: gradient[path] for path in values}


def bind(
    member: Member,
    variables: RandomVector | Mapping[str, object],
    *,
    constants: Mapping[str, float] | None = None,
) -> LimitState:
    """The member's margin as a limit state of `variables`, which are named by dotted path.

    A field with a value for each connector takes a `Group`. Samples outside a field's physical
    range are held at its edge, and the methods count them in a warning. `constants` gives other
    fields new values.

    Args:
        member: The structure.
        variables: Distributions or `Group`s by the dotted path of the field that each replaces.
        constants: Fixed values of other fields, by path.

    Returns:
        A limit state for any method.

    Raises:
        ProblemError: A path is no field of the member.

    Example:
        >>> from composite_fe.beam import Beam
        >>> from reliability import Gumbel, form
        >>> from reliability.members import PlasticMember
        >>> beam = Beam(
        ...     length="10 m",
        ...     steel={"profile": "IPE 500", "fy": 355},
        ...     slab={"width": 2000, "depth": 160, "fc": 30},
        ...     connectors={"count": 51, "stiffness": "100 kN/mm", "resistance": "100 kN"},
        ...     loads=[{"type": "uniform", "value": 50}],
        ... )
        >>> variables = {"loads.0.value": Gumbel(50, cov=0.2)}
        >>> round(form(bind(PlasticMember(beam), variables), variables).beta, 1)
        3.4
    """
    by_path = variables.variables if isinstance(variables, RandomVector) else variables
    bounds = {}
    for path, variable in by_path.items():
        field = member.field(path)
        if np.shape(field.value) != ((len(variable),) if isinstance(variable, Group) else ()):
            wanted = f"a Group of {np.size(field.value)}" if np.ndim(field.value) else "no Group"
            raise ProblemError(f"{path} has {np.size(field.value)} value(s), so it takes {wanted}")
        bounds[path] = field.lower, field.upper
    for path, value in (constants or {}).items():
        field = member.field(path)
        if not field.lower <= value <= field.upper:
            raise ProblemError(f"{path} must lie between {field.lower:g} and {field.upper:g}")
    limit_state = _MemberLimitState(partial(_margin, member), bounds=bounds, constants=constants)
    limit_state.member, limit_state._has_gradient = member, True
    limit_state._series = tuple(path for path in by_path if member.field(path).in_series)
    if isinstance(member, MemberWithModes):
        limit_state._scaling, limit_state._has_modes = member.scaling(), member.has_modes
        limit_state._has_bound = member.lower_bound() is not None
    return limit_state
