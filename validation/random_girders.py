"""Seeded girders of realistic proportions that cover every law and feature of the beam model."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.random import Generator

from composite_fe.beam import Beam, BeamAnalysis, Steel
from composite_fe.beam.interface import field_range
from composite_fe.errors import InputError
from reliability import Group, Lognormal

_Choice = TypeVar("_Choice")
_Fields = dict[str, Any]

_PROFILE_DEPTHS = (240, 300, 360, 400, 450, 500, 550, 600)
_SYSTEMS = {
    "simple": 0.5,
    "two spans": 0.14,
    "three spans": 0.07,
    "overhang": 0.1,
    "propped": 0.08,
    "fixed ends": 0.07,
    "cantilever": 0.04,
}
_CONNECTOR_LAWS = {
    "elastic-plastic": 0.4,
    "ollgaard": 0.2,
    "tabulated": 0.2,
    "brittle": 0.12,
    "elastic": 0.08,
}
_SLAB_LAWS = {"parabola-rectangle": 0.45, "en1992": 0.25, "bilinear": 0.18, "elastic": 0.12}


def random_girder(seed: int) -> Beam:
    """The girder that belongs to `seed`. It has an ultimate load, at a factor of the order of 1."""
    rng = np.random.default_rng(seed)
    steel = _steel(rng)
    h, b, tw, tf, b_top, tf_top, _ = Steel(**steel).dimensions()
    strength = steel.get("fy", 355.0)
    moment = strength * (min(b * tf, b_top * tf_top) * (h - tf) + tw * h * h / 6)
    span = round(h * rng.uniform(15, 28), -2)
    system = _weighted(rng, _SYSTEMS)
    length, supports, spans = _layout(rng, system, span)
    slab = _slab(rng, span, hogging=system != "simple")
    beam: _Fields = {"length": length, "supports": supports, "steel": steel, "slab": slab}
    beam["loads"] = _loads(rng, spans, moment / (4 if system == "cantilever" else 1))
    if rng.random() > 0.04:
        steel_force = strength * (b * tf + b_top * tf_top + tw * h)
        slab_force = 0.85 * slab.get("fc", 30.0) * slab["width"] * slab["depth"]
        shear_flow = rng.uniform(0.35, 1.3) * min(steel_force, slab_force) / (span / 2)
        beam["connectors"] = _connectors(rng, length, shear_flow)
        if steel["law"] == "bilinear" and rng.random() < 0.15:
            beam["after_rupture"] = "continue"
    if rng.random() < 0.16 and (slab["law"] == "elastic" or "reinforcement" in slab):
        slab.pop("fct", None)
        beam["coupling_stiffness"] = round(10 ** rng.uniform(2.5, 4))
    if "elastic" in (steel["law"], slab["law"]) or rng.random() < 0.1:
        beam["deflection_limit"] = round(span / rng.uniform(20, 60))
    return Beam(**beam)


def with_graded_laws(beam: Beam) -> Beam:
    """The girder with the laws that grades bring, at the same strengths."""
    changes: _Fields = {}
    if beam.steel.law != "elastic":
        changes |= {"steel.law": "quad-linear", "steel.hardening": None, "steel.strain_limit": None}
    if beam.slab.law != "elastic":
        changes |= {"slab.crushing_length": "auto", "slab.cracking": None}
    return beam.replaced(changes)


def usual_scatter(beam: Beam, materials: bool = False) -> dict[str, object]:
    """Random connectors and perhaps `materials`, as far as the girder has those fields."""
    variables: dict[str, object] = {}
    covs = {"connectors.resistance": 0.1, "connectors.slip_limit": 0.2}
    for path, cov in (covs | {"steel.fy": 0.07, "slab.fc": 0.15} if materials else covs).items():
        try:
            value = field_range(beam, path).value
        except InputError:
            continue
        if np.ndim(value) and np.isfinite(value).all():
            shared = {mean: Lognormal(mean, cov=cov) for mean in set(value)}
            variables[path] = Group([shared[m] for m in value], correlation=0.2 * (cov == 0.1))
        elif not np.ndim(value) and math.isfinite(value):
            variables[path] = Lognormal(value, cov=cov)
    return variables


def has_mesh_warning(analysis: BeamAnalysis) -> bool:
    """Whether the analysis itself says that its load has not converged with the mesh."""
    return any("`refinement`" in warning for warning in analysis.warnings)


def _pick(rng: Generator, choices: Sequence[_Choice]) -> _Choice:
    return choices[rng.integers(len(choices))]


def _weighted(rng: Generator, shares: dict[str, float]) -> str:
    return str(rng.choice(list(shares), p=list(shares.values())))


def _steel(rng: Generator) -> _Fields:
    steel: _Fields
    if rng.random() < 0.55:
        series = _pick(rng, ("IPE", "IPE", "HEA", "HEB", "HEM"))
        steel = {"profile": f"{series} {_pick(rng, _PROFILE_DEPTHS)}"}
    else:
        h = round(rng.uniform(300, 1200), -1)
        b = round(h * rng.uniform(0.3, 0.55), -1)
        tw, tf = round(max(7, h / rng.uniform(40, 70))), round(max(10, b / rng.uniform(9, 18)))
        steel = {"h": h, "b": b, "tw": tw, "tf": tf}
        top = _pick(rng, (1.0, 1.0, 0.8, 0.6, 0.0))
        if top < 1:
            steel |= {"b_top": top * b, "tf_top": top * tf}
    if rng.random() < 0.07:
        return steel | {"law": "elastic"}
    fy = _pick(rng, (235, 275, 355, 355, 420, 460))
    steel |= {"law": "bilinear", "fy": fy, "hardening": _pick(rng, (0, 0, 0.002, 0.005, 0.01))}
    if rng.random() < 0.2:
        steel["fy_web"] = round(fy * rng.uniform(0.8, 1.15))
    return steel


def _layout(
    rng: Generator, system: str, span: float
) -> tuple[float, list[Any], list[tuple[float, float]]]:
    """The length, the supports, and the stretches that point loads stand on."""
    count = {"two spans": 2, "three spans": 3}.get(system, 1)
    shares = [1.0, *(_pick(rng, (1.0, 0.9, 0.75, 0.6)) for _ in range(count - 1))]
    ends = [0.0, *map(float, np.cumsum(rng.permutation(shares)) * span)]
    if system == "cantilever":
        length = round(0.35 * span, -2)
        return length, [{"at": _pick(rng, (0.0, length)), "fixed": True}], [(0.0, length)]
    length = ends[-1]
    if system == "overhang":
        left = _pick(rng, (0.0, round(span * rng.uniform(0.03, 0.25), -1)))
        ends = [left, left + span]
        length = ends[-1] + round(span * rng.uniform(0.03, 0.3), -1)
    fixed = {"propped": [_pick(rng, ends)], "fixed ends": ends}.get(system, [])
    return length, [{"at": at, "fixed": at in fixed} for at in ends], list(pairwise(ends))


def _slab(rng: Generator, span: float, hogging: bool) -> _Fields:
    width = round(min(span / 4, 3500) * rng.uniform(0.6, 1), -1)
    depth = round(rng.uniform(120, 250), -1)
    slab: _Fields = {"width": width, "law": _weighted(rng, _SLAB_LAWS)}
    if rng.random() < 0.3:
        slab["rib_height"] = _pick(rng, (50, 60, 75))
        depth = max(depth - slab["rib_height"], 70)
    slab["depth"] = depth
    if slab["law"] == "elastic":
        slab["E"] = round(rng.uniform(10_000, 37_000), -2)
    else:
        slab["fc"] = round(rng.uniform(20, 58))
        if rng.random() < 0.25:
            slab["fct"] = round(0.3 * (slab["fc"] - 8) ** (2 / 3), 1)
    if rng.random() < (0.9 if hogging else 0.35):
        levels = _pick(rng, ((30,), (30, depth - 30)))
        area = round(width * depth * rng.uniform(0.003, 0.015) / len(levels))
        hardening = _pick(rng, (0.0, 0.004))
        slab["reinforcement"] = [{"area": area, "depth": d, "hardening": hardening} for d in levels]
    return slab


def _loads(rng: Generator, spans: list[tuple[float, float]], moment: float) -> list[_Fields]:
    """Loads that bend the longest span by about `moment`, the bare steel's elastic resistance."""
    longest = max(end - start for start, end in spans)
    uniform, point = 8 * moment / longest**2, 4 * moment / longest
    pattern = _pick(rng, ("uniform", "uniform", "uniform", "one", "two", "part", "mixed"))
    loads: list[_Fields] = []
    if pattern in ("uniform", "mixed"):
        loads.append({"type": "uniform", "value": uniform})
    for start, end in spans:
        share = _pick(rng, (0.5, round(rng.uniform(0.25, 0.75), 2)))
        shares = {"one": [share], "mixed": [share], "two": [1 / 3, 2 / 3]}.get(pattern, [])
        for at in shares:
            loads.append({"type": "point", "value": point, "at": round(start + at * (end - start))})
        if pattern == "part":
            extent = {"start": start, "end": round(start + share * (end - start))}
            loads.append({"type": "uniform", "value": 2 * uniform, **extent})
    if rng.random() < 0.2:
        loads.append({"type": "uniform", "value": uniform * rng.uniform(0.1, 0.4), "on": "steel"})
    if rng.random() < 0.2:
        value = uniform * rng.uniform(0.05, 0.2)
        loads.append({"type": "uniform", "value": value, "constant": True})
    return loads


def _connectors(rng: Generator, length: float, shear_flow: float) -> _Fields:
    """Connectors that resist about `shear_flow` in N/mm."""
    resistance = round(rng.uniform(60e3, 160e3), -3)
    per_row = int(np.clip(np.ceil(shear_flow * rng.uniform(120, 300) / resistance), 1, 4))
    spacing = float(np.clip(per_row * resistance / shear_flow, 100, min(600, length / 6)))
    layout, rows = _rows(rng, length, round(spacing))
    law = _weighted(rng, _CONNECTOR_LAWS)
    connectors: _Fields = {"law": law, "per_row": per_row, **layout}
    slip_limit = round(rng.uniform(3, 14), 1)
    if law == "tabulated":
        first, fall = rng.uniform(0.2, 0.8), _pick(rng, (1.0, 0.95, 0.8))
        slips = (first, first + 0.2 * slip_limit, 0.75 * slip_limit, slip_limit)
        forces = resistance * np.array([0.55, 0.87, 1.0, fall])
        return connectors | {"curve": list(zip(slips, forces.tolist(), strict=True))}
    if law != "ollgaard":
        connectors["stiffness"] = round(resistance / rng.uniform(0.25, 1.5), -3)
    if law != "elastic":
        scatter = rng.lognormal(0, 0.1, rows * per_row) if rng.random() < 0.3 else np.array(1.0)
        connectors["resistance"] = np.round(resistance * scatter).tolist()
    if law != "brittle" and rng.random() < 0.9:
        connectors["slip_limit"] = slip_limit
    return connectors


def _rows(rng: Generator, length: float, spacing: float) -> tuple[_Fields, int]:
    """One of the four ways to place rows, and their number."""
    count = int(length // spacing)
    way = _pick(rng, ("count", "count", "spacing", "zones", "positions"))
    if way == "count":
        return {"count": count + 1}, count + 1
    first = (length - (count - 1) * spacing) / 2
    if way == "spacing":
        return {"first": first, "spacing": spacing, "count": count}, count
    if way == "positions":
        positions = first + spacing * (np.arange(count) + rng.uniform(-0.25, 0.25, count))
        return {"positions": rng.permutation(positions.round()).tolist()}, count
    zones = []
    for start, end, density in ((0, 0.25, 1.3), (0.25, 0.75, 0.7), (0.75, 1, 1.3)):
        rows = max(round((end - start) * count * density), 1)
        step = (end - start) * length / rows
        zones.append({"first": start * length + step / 2, "spacing": step, "count": rows})
    return {"zones": zones}, sum(int(zone["count"]) for zone in zones)
