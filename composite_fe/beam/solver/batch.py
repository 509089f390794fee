"""Ultimate loads of many samples of one beam, on all cores."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from composite_fe.arrays import FloatArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.modes import beam_modes, mode_names
from composite_fe.beam.model.sampling import checked_samples
from composite_fe.beam.solver.discretisation import discretise
from composite_fe.beam.solver.gradients import load_factor_gradient
from composite_fe.beam.solver.sample_solver import Request, solve_samples
from composite_fe.errors import InputError
from composite_fe_shared.display import Mechanical


@dataclass(frozen=True)
class UltimateLoads(Mechanical):
    """One entry for each sample.

    `load_factor` is NaN where the path could not be followed (mode "not-converged"), and infinite
    where it meets no limit (mode "none"). A beam that fails under a share of its constant loads has
    that share less 1, so a negative factor. `gradient` is shaped like the samples, if asked for.
    So is `utilisation`: by failure mode, the share of its limit that is used at `load_factor`.
    """

    load_factor: FloatArray
    mode: NDArray[np.object_]
    gradient: dict[str, FloatArray] | None = None
    utilisation: dict[str, FloatArray] | None = None

    @property
    def converged(self) -> NDArray[np.bool_]:
        """Where `load_factor` is a result."""
        return ~np.isnan(self.load_factor)


def _limited_modes(beam: Beam) -> dict[str, int]:
    """The kernel's codes of the modes whose limit the beam has."""
    girder = discretise(beam).girder
    return {
        name: mode.code
        for name, mode in beam_modes(beam).items()
        if np.isfinite(mode.limit(girder)).any()
    }


def solve_request(
    beam: Beam, samples: Mapping[str, ArrayLike], request: Request
) -> tuple[UltimateLoads, FloatArray]:
    """As `ultimate_loads`, and with a gradient the derivative by a link's log threshold."""
    fields, count = checked_samples(beam, samples)
    stop_at = np.asarray(request.stop_at, dtype=float)
    if stop_at.shape not in ((), (count,)) or not (stop_at > 0).all():
        raise InputError("stop_at: must be a load factor above 0, or one for each sample")
    request = replace(request, stop_at=stop_at if stop_at.ndim else float(stop_at))
    outcomes, derivatives = solve_samples(fields, count, request)
    names = np.array([name for _, name in sorted(mode_names(beam).items())], dtype=object)
    gradient = load_factor_gradient(fields, derivatives, request) if request.gradient else None
    used = None
    if request.utilisation:
        shares = outcomes["utilisations"]
        used = {name: shares[:, code].copy() for name, code in _limited_modes(beam).items()}
    loads = UltimateLoads(outcomes["factor"].copy(), names[outcomes["limit"]], gradient, used)
    return loads, outcomes["hazard_slope"] if request.gradient else np.empty(0)


def ultimate_loads(
    beam: Beam,
    samples: Mapping[str, ArrayLike] | None = None,
    *,
    workers: int | None = None,
    gradient: bool = False,
    stop_at: float | FloatArray = math.inf,
    utilisation: bool = False,
) -> UltimateLoads:
    """The ultimate load factor of `beam` with each row of `samples` in the place of its fields.

    Args:
        beam: The beam as written.
        samples: Arrays of shape (samples,) by dotted path, such as "steel.fy", in the field's unit.
            The connectors' stiffness, resistance and slip limit may have shape
            (samples, connectors).
        workers: The most cores to use; by default all.
        gradient: Also give the derivatives by the sampled fields. Those by all connector fields
            cost less than one more solve, that by any other field two.
        stop_at: A sample that passes this load factor stops there, with the mode "none". It may
            be one for each sample.
        utilisation: Also give the share of each mode's limit that a sample uses at its load factor.

    Returns:
        The load factors and failure modes, with an entry for each sample.

    Raises:
        InputError: If a path, a sample or `stop_at` does not suit the beam.

    Example:
        >>> beam = Beam(
        ...     length=10_000,
        ...     steel={"profile": "IPE 500", "fy": 355},
        ...     slab={"width": 2000, "depth": 160, "fc": 30},
        ...     connectors={"count": 51, "stiffness": 1e5, "resistance": 1e5, "slip_limit": 6},
        ...     loads=[{"type": "uniform", "value": 50}],
        ... )
        >>> ultimate_loads(beam, {"loads.0.value": [50, 200]}, stop_at=1).mode.tolist()
        ['none', 'slip-limit']
    """
    return solve_request(beam, samples or {}, Request(workers, gradient, stop_at, utilisation))[0]
