"""The keys that sum up the points of a column's design."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from composite_fe.column import Column, interaction_diagram
from composite_fe.column.fields import with_fields
from reliability.errors import ProblemError
from reliability.members.column import ColumnMember, LoadPoint
from reliability.members.column.approximation import capacity_moments
from reliability.variables import RandomVector


def capacity_keys(mean_column: Column, variables: RandomVector) -> dict[str, Any]:
    """The mean column's interaction diagram, and the governing mode's scatter by equation 13."""
    diagram = interaction_diagram(mean_column)
    keys = {name: getattr(diagram, name) for name in ("axial_force", "head_moment", "mode")}
    member = ColumnMember(with_fields(mean_column, {"axial_force": 0.0}), workers=1)
    try:
        std = capacity_moments(member, variables, diagram.axial_force).std
    except ProblemError:
        return keys | {"head_moment_std": None}
    return keys | {"head_moment_std": [std[mode][i] for i, mode in enumerate(diagram.mode)]}


def ranges(points: Sequence[LoadPoint], key: str) -> dict[str, tuple[float, float] | None]:
    """The least and the largest of `alpha` or `partial_factors`, by variable."""
    found: dict[str, tuple[float, float] | None] = {}
    for path in getattr(points[0], key):
        values = [value for point in points if (value := getattr(point, key)[path]) is not None]
        found[path] = (min(values), max(values)) if values else None
    return found


def beta_range(points: Sequence[LoadPoint]) -> dict[str, Any]:
    """The least and the largest β with their intervals. Without a finite β, pf gives the order."""
    order = np.argsort([-point.pf for point in points])
    keys: dict[str, Any] = {}
    for name, point in (("beta_min", points[order[0]]), ("beta_max", points[order[-1]])):
        keys |= {name: point.beta, f"{name}_interval": point.beta_interval}
    return keys
