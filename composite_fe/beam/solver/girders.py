"""Turn a beam's fields, sampled or not, into the arrays of the kernel."""

import math
from itertools import pairwise

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import Fields
from composite_fe.beam.model.modes import connector_law
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import ONSET, PACE, YIELD_STRAIN, Records, Sample
from composite_fe.beam.solver.kernel.springs import OLLGAARD_DECAY, OLLGAARD_EXPONENT
from composite_fe.beam.solver.section_lamellae import Cuts, slab_lamellae, steel_lamellae
from composite_fe.beam.solver.stations import longest_span
from composite_fe.grades import parabola_constants

Columns = dict[str, float | FloatArray]

# Ollgaard's curve starts vertically. By default the secant to this share of its resistance
# replaces the start, and gives the stiffness in unloading.
_OLLGAARD_LINEAR_SHARE = 0.2
_OLLGAARD_SECANT = (
    _OLLGAARD_LINEAR_SHARE
    * OLLGAARD_DECAY
    / -np.log1p(-(_OLLGAARD_LINEAR_SHARE ** (1 / OLLGAARD_EXPONENT)))
)
# EN 1992-1-1, table 3.1: ε_c3 of the bilinear law, by the strength in MPa.
_BILINEAR_PEAK_STRAINS = (50.0, 90.0), (0.00175, 0.0023)
_SPAN_PER_DEFLECTION_AFTER_RUPTURE = 20.0
# EN 1992-1-1, 5.6.3 takes a plastic hinge to be this many times as long as the section is deep.
_HINGE_LENGTH_PER_DEPTH = 1.2


def _records(dtype: np.dtype[np.void], columns: Columns) -> Records:
    records = np.zeros(np.broadcast(*columns.values()).shape, dtype)
    for name, values in columns.items():
        records[name] = values
    return records


def _moments(prefix: str, lamellae: FloatArray) -> Columns:
    sums = lamellae[:, layout.AREA : layout.SECOND + 1].sum(axis=2).T
    return {
        f"{prefix}_{name}": row for name, row in zip(("area", "first", "second"), sums, strict=True)
    }


def _steel(fields: Fields, lamellae: FloatArray) -> Columns:
    hardening, yielding = fields.get("steel.hardening", 0.0), lamellae[:, YIELD_STRAIN].min(axis=1)
    onset = limit = np.full(1, np.inf)
    hinge = np.where((hardening == 0) & (yielding < np.inf), 0.0, np.inf)
    if fields.beam.steel.law == "quad-linear":
        ends = lamellae[:, ONSET] + 1 / lamellae[:, PACE]
        onset, limit, hinge = lamellae[:, ONSET].min(axis=1), ends.min(axis=1), ends.max(axis=1)
    return _moments("steel", lamellae) | {
        "steel_modulus": fields.get("steel.E"),
        "hardening": hardening,
        "yield_strain": yielding,
        "onset_strain": onset,
        "hinge_strain": hinge,
        "steel_depth": fields.get("steel.h"),
        "steel_limit": fields.get("steel.strain_limit", limit),
    }


def _plateau_of_equal_work(shape: FloatArray, end: FloatArray) -> FloatArray:
    """The η at which a plateau does nearly the work up to `end` that peak and falling branch do.

    A falling branch gathers strain in one section. Over a length, that acts like such a plateau.
    The curve falls short of fc by (1 − η)² / (1 + (k − 2) η), which Simpson's rule integrates.
    """
    middle, fall, bend = (1 + end) / 2, end - 1, shape - 2
    lost = fall**3 / 6 * (1 / (1 + bend * middle) + 1 / (1 + bend * end))
    rise = fall / 2
    for _ in range(4):
        # The plateau also cuts the rising branch, by two thirds of its depth over `rise`.
        depth = lost / np.maximum(fall + 2 / 3 * rise, 1e-12)
        rise = np.sqrt((depth * bend / 2) ** 2 + depth * (shape - 1)) - depth * bend / 2
    return np.asarray(1 - rise)


def _en1992_curve(fields: Fields) -> Columns:
    """EN 1992-1-1, equation 3.14 and table 3.1."""
    mean = fields.get("slab.fc")
    peak = np.minimum(0.7e-3 * mean**0.31, 2.8e-3)
    secant = fields.get("slab.E", 22_000.0 * (mean / 10.0) ** 0.3)
    crushing = np.minimum(2.8e-3 + 27e-3 * (np.maximum(98.0 - mean, 0.0) / 100) ** 4, 3.5e-3)
    limit = fields.get("slab.strain_limit", crushing)
    # The curve has its peak at `peak` only for k above 1, and falls to zero at η = k.
    shape = np.maximum(1.05 * secant * peak / mean, 1.05)
    last = np.maximum(np.minimum(limit / peak, 0.1 + 0.9 * shape), 1.0)
    if fields.beam.slab.crushing_length:
        last = _plateau_of_equal_work(shape, last)
    return {
        "peak_strain": peak,
        "shape": shape,
        "last": last,
        "slab_modulus": shape * mean / peak,
        "slab_limit": limit,
    }


def _concrete(fields: Fields) -> Columns:
    law, strength = fields.beam.slab.law, fields.get("slab.fc", 0.0)
    # Table 3.1 goes by the class, whatever strength a sample of that class has.
    nominal = fields.beam.slab.fc if fields.beam.slab.grade else strength
    peak, crushing, exponent = parabola_constants(np.asarray(nominal))
    limit = fields.get("slab.strain_limit", np.inf if law == "elastic" else crushing)
    curve: Columns = {
        "strength": strength,
        "tensile_strength": fields.get("slab.fct") if cracks(fields.beam) else 0.0,
        "peak_strain": peak,
        "shape": 2.0,
        "first": float(law == "bilinear"),
        "last": 1.0,
        "exponent": 2.0,
        "slab_limit": limit,
        "elastic_slab": law == "elastic",
    }
    if law == "en1992":
        return curve | _en1992_curve(fields)
    if law == "parabola-rectangle":
        return curve | {"exponent": exponent, "slab_modulus": exponent * strength / peak}
    reach = np.interp(np.asarray(nominal), *_BILINEAR_PEAK_STRAINS)
    return curve | {"slab_modulus": fields.get("slab.E", strength / reach)}


def crushing_strain(beam: Beam) -> float:
    """The slab's strain limit, given or by default."""
    return float(np.min(_concrete(Fields(beam))["slab_limit"]))


def _crushing_length(fields: Fields) -> FloatArray:
    if fields.beam.slab.crushing_length != "auto":
        return fields.get("slab.crushing_length", 0.0)
    depth = fields.get("steel.h") + fields.get("slab.rib_height") + fields.get("slab.depth")
    return _HINGE_LENGTH_PER_DEPTH * depth


def _tension_stiffening(
    fields: Fields, girder: Columns, area: FloatArray, modulus: FloatArray
) -> Columns:
    """Each layer of bars has the concrete in proportion to its area."""
    if fields.beam.slab.cracking != "tension-stiffening":
        return {"uncracked": modulus}
    concrete = np.asarray(girder["slab_modulus"])[:, None]
    uncracked = modulus + concrete * (girder["slab_area"] / area.sum(axis=1))[:, None]
    cracking = uncracked * fields.get("slab.fct")[:, None] / concrete
    return {"uncracked": uncracked, "relief": cracking**2 * (1 - modulus / uncracked)}


def _bars(fields: Fields, girder: Columns) -> Records:
    layers = range(len(fields.beam.slab.reinforcement))
    if not layers:
        return np.zeros((1, 0), layout.BAR)

    def column(name: str) -> FloatArray:
        values = [fields.get(f"slab.reinforcement.{i}.{name}", np.inf) for i in layers]
        return np.stack(np.broadcast_arrays(*values), axis=1)

    depth = np.minimum(column("depth"), fields.get("slab.depth")[:, None])
    columns: Columns = {
        "level": np.asarray(girder["slab_top"])[:, None] + depth,
        "area": column("area"),
        "modulus": column("E"),
        "strength": column("fy"),
        "hardening": column("hardening"),
        "limit": column("strain_limit"),
    }
    columns |= _tension_stiffening(fields, girder, column("area"), column("E"))
    return _records(layout.BAR, columns)


def unit_curve(beam: Beam) -> FloatArray:
    """A tabulated law as rows of slip and of force over its peak; otherwise empty."""
    if beam.connectors is None or beam.connectors.curve is None:
        return np.zeros((2, 0))
    slips, forces = np.transpose(beam.connectors.curve_points())
    return np.array([slips, forces / forces.max()])


def _with_slopes(curve: FloatArray) -> FloatArray:
    """Level past its end."""
    slopes = np.append(np.diff(curve[1]) / np.diff(curve[0]), 0.0)
    return np.vstack([curve, slopes[: curve.shape[1]]])


def stiffness_per_resistance(beam: Beam) -> float:
    """In 1/mm, for the laws whose stiffness follows from their curve."""
    slips, shares = unit_curve(beam)
    return float((np.diff(shares) / np.diff(slips)).max() if len(slips) else _OLLGAARD_SECANT)


def connector_arrays(fields: Fields) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Stiffness, resistance and slip at rupture: shape (1 or samples, connectors)."""
    connectors = fields.beam.connectors
    if connectors is None:
        return np.zeros((1, 0)), np.zeros((1, 0)), np.zeros((1, 0))
    resistance = fields.get("connectors.resistance", np.inf)
    stiffness = fields.get("connectors.stiffness")
    if connectors.stiffness is None:
        stiffness = resistance * stiffness_per_resistance(fields.beam)
    brittle = connector_law(fields.beam).brittle
    limit = resistance / stiffness if brittle else fields.get("connectors.slip_limit", np.inf)

    def for_kernel(values: FloatArray) -> FloatArray:
        """Any other kind of array would compile it anew."""
        if values.shape[1] != connectors.total:
            values = np.repeat(values, connectors.total, axis=1)
        return np.require(values, float, ["C", "A", "W"])

    return for_kernel(stiffness), for_kernel(resistance), for_kernel(limit)


def cracks(beam: Beam) -> bool:
    """Whether the concrete itself takes tension, and softens as it cracks."""
    return beam.slab.cracking == "softening"


def softens(beam: Beam) -> bool:
    """Whether a law has a falling branch, so that the load may peak before a limit."""
    curve = beam.connectors.curve if beam.connectors else None
    falls = any(after[1] < before[1] for before, after in pairwise(curve or ()))
    return falls or cracks(beam) or (beam.slab.law == "en1992" and not beam.slab.crushing_length)


def lamella_cuts(beam: Beam, refinement: int) -> Cuts:
    """The lamellae's error falls much faster than the elements'."""
    cuts = math.ceil(refinement**0.6 - 1e-9)
    # Strain that may pass its limit leaves the slab a thinner zone in compression.
    return Cuts(cuts, 2 * cuts if beam.slab.crushing_length else cuts)


def _lamellae(fields: Fields, cuts: Cuts) -> tuple[FloatArray, FloatArray]:
    return steel_lamellae(fields, cuts.steel), slab_lamellae(fields, cuts.slab)


def recut(girders: Sample, fields: Fields, cuts: Cuts) -> Sample:
    """The same batch with other lamellae. Their area and its moments are exact in any case."""
    steel, slab = _lamellae(fields, cuts)
    return girders._replace(steel=steel, slab=slab)


def build_girders(fields: Fields, cuts: Cuts) -> Sample:
    """A batch for the kernel."""
    beam, (steel, slab) = fields.beam, _lamellae(fields, cuts)
    slab_bottom = -fields.get("slab.rib_height")
    slab_top = slab_bottom - fields.get("slab.depth")
    after_rupture = longest_span(beam) / _SPAN_PER_DEFLECTION_AFTER_RUPTURE
    girder = _steel(fields, steel) | _concrete(fields) | _moments("slab", slab)
    girder |= {
        "slab_top": slab_top,
        "slab_bottom": slab_bottom,
        "crushing_length": _crushing_length(fields),
        "coupling": fields.get("coupling_stiffness", 0.0),
        "deflection_limit": fields.get("deflection_limit", np.inf),
        "ruptured_deflection_limit": fields.get("deflection_limit", after_rupture),
        "target": np.inf,
        "guess": 1.0,
        "law": connector_law(beam).envelope,
    }
    values = fields.load_values()
    return Sample(
        _records(layout.GIRDER, girder),
        steel,
        slab,
        _bars(fields, girder),
        *connector_arrays(fields),
        loads=np.stack(np.broadcast_arrays(*values), axis=1),
        curve=_with_slopes(unit_curve(beam))[None],
        hazard=np.zeros((1, 2, 0)),
    )
