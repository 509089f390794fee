"""The end of the linear range, as the first limit of a beam whose limits are drawn in to it."""

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.solver.discretisation import discretise
from composite_fe.beam.solver.girders import unit_curve
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.springs import OLLGAARD_DECAY, OLLGAARD_EXPONENT
from composite_fe.beam.solver.kernel_call import path_options, solve
from composite_fe.errors import ConvergenceError

_FIXED_POINT_STEPS = 40


def _linear_slips(beam: Beam, law: int, yield_slips: FloatArray) -> FloatArray | float:
    if law == layout.TABULATED:
        return float(unit_curve(beam)[0, 1])
    slips = yield_slips
    # Where the straight start meets Ollgaard's curve.
    for _ in range(_FIXED_POINT_STEPS if law == layout.OLLGAARD else 0):
        slips = yield_slips * (-np.expm1(-OLLGAARD_DECAY * slips)) ** OLLGAARD_EXPONENT
    return slips


def elastic_limit(beam: Beam) -> float | None:
    """0 if the constant loads alone go past it, None if the beam stays linear."""
    model = discretise(beam)
    girder, yield_slips = (
        model.girder.girder.copy(),
        model.girder.resistances / model.girder.stiffnesses,
    )
    limits = np.minimum(model.girder.limits, _linear_slips(beam, girder["law"][0], yield_slips))
    girder["steel_limit"] = np.minimum(girder["steel_limit"], girder["yield_strain"])
    options = path_options(beam)
    options["continues"] = False
    drawn_in = model.girder._replace(girder=girder, limits=limits)
    outcome = solve(model.layout.mesh, drawn_in, options)[0][0]
    if outcome["limit"] == layout.DIVERGED:
        raise ConvergenceError("the path to the end of the elastic range cannot be followed")
    if outcome["limit"] == layout.NO_LIMIT:
        return None
    return max(float(outcome["factor"]), 0.0)
