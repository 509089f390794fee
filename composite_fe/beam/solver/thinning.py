"""One section in the middle of an element, wherever the strains allow it."""

import numpy as np
from numpy.typing import NDArray

from composite_fe.arrays import FloatArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.statics import hogging_supports
from composite_fe.beam.solver.discretisation import Discretised
from composite_fe.beam.solver.kernel.layout import Mesh, Sample
from composite_fe.beam.solver.mesh import with_sections

# A middle section may miss the element's peak of strain, so it heeds only this share of a limit.
# Elements past the second share keep their sections, or most samples would stop there.
_CAUTION, _WATCHED = 0.7, 0.6
# Past this strain of a hinge, the slab's is a small difference of large numbers, and long steps may
# take it to its limit by mistake. That calls for the same caution, unless the hinge is watched.
_HINGE_STRAIN = 0.15


def _utilisations(girders: Sample, strains: FloatArray) -> FloatArray:
    """By section, of the limits that one section can reach."""
    g, bars = girders.girder[0], girders.bars[0]
    steel = strains[:, :1] + strains[:, 1:2] * [0.0, g["steel_depth"]]
    slab = strains[:, 2:3] + strains[:, 3:] * [g["slab_top"], g["slab_bottom"], *bars["level"]]
    crushing = np.inf if g["crushing_length"] else g["slab_limit"]
    shares = (
        abs(steel) / g["steel_limit"],
        -slab[:, :2] / crushing,
        abs(slab[:, 2:]) / bars["limit"],
    )
    return np.asarray(np.hstack(shares).max(axis=1))


def _always_whole(beam: Beam, edges: FloatArray) -> NDArray[np.bool_]:
    """Where a sample with other loads may form a hinge, and where deflections need a section."""
    places = [load.at for load in beam.applied_loads if load.at is not None]
    places += hogging_supports(beam)
    if beam.deflection_limit is not None or beam.after_rupture == "continue":
        supports = beam.ordered_supports()
        places += [0.0, supports[0].at, supports[-1].at, beam.length]
    nearest = np.abs(edges - np.array(places)[:, None]).argmin(axis=1)
    return np.isin(np.arange(len(edges) - 1), [nearest - 1, nearest])


def thinned(beam: Beam, model: Discretised, strains: FloatArray, tolerance: float) -> Mesh:
    """The elements are those before refinement. `strains` are by state and section.

    An element keeps its sections if its middle one alone would miss more than `tolerance` of the
    whole beam's rotation in any state, or if it is near a strain limit in the first.
    """
    grid, parts = model.layout.grid, model.refinement
    if beam.coupling_stiffness is not None:
        # One section in an element leaves the slab's own moments undetermined.
        return model.layout.mesh
    sections, edges = grid.elements.reshape(-1, 3 * parts), grid.stations[::parts]
    lengths, middles, curvature = np.diff(edges), sections[:, 3 * parts // 2], strains[:, :, 1]
    weights = lengths[:, None] / parts * np.tile([1 / 6, 4 / 6, 1 / 6], parts)
    missed = (weights * curvature[:, sections]).sum(axis=2) - lengths * curvature[:, middles]
    whole = (abs(missed) > tolerance * (abs(curvature) @ grid.weight)[:, None]).any(axis=0)
    watched = _utilisations(model.girder, strains[0]) > _WATCHED
    whole |= watched[sections].any(axis=1) | _always_whole(beam, edges)
    hinged = (abs(curvature) * model.girder.girder["steel_depth"] > _HINGE_STRAIN).any(axis=0)
    weight = np.bincount(sections[whole].ravel(), weights[whole].ravel(), len(grid.x)).astype(float)
    sag, caution, lone = (
        grid.sag.copy(),
        np.where(hinged & ~watched, _CAUTION, 1.0),
        middles[~whole],
    )
    weight[lone], sag[lone], caution[lone] = lengths[~whole], lengths[~whole] ** 2 / 8, _CAUTION
    kept = np.flatnonzero(weight)
    return with_sections(
        model.layout.mesh, kept, grid.x[kept], weight[kept], sag[kept], caution[kept]
    )
