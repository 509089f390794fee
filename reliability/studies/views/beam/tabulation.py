"""The tidy tables of a beam study."""

from dataclasses import replace

from reliability.studies.views.presentation import ResultData, Table, rows_of
from reliability.studies.views.quantities import quantity

_ALONG = {
    "x": "x (mm)",
    "deflection": "deflection (mm)",
    "slip": "slip (mm)",
    "moment": "moment (N mm)",
    "shear": "shear (N)",
    "axial_force": "axial force (N)",
    "steel_moment": "steel moment (N mm)",
    "slab_moment": "slab moment (N mm)",
}
_CONNECTORS = {
    "connector_positions": "x (mm)",
    "connector_slips": "slip (mm)",
    "connector_forces": "force (N)",
    "connector_states": "condition",
}
_COUPLING = {"coupling_positions": "x (mm)", "coupling_forces": "force (N)"}
_LAMELLAE = {
    "parts": "part",
    "levels": "level (mm)",
    "areas": "area (mm²)",
    "strains": "strain",
    "stresses": "stress (MPa)",
}
_PATH = {
    "load_factor": "load factor",
    "max_deflection": "largest deflection (mm)",
    "max_slip": "largest slip (mm)",
}
_RUPTURES = {
    "connector": "connector",
    "position": "x (mm)",
    "load_factor": "load factor",
    "max_deflection": "largest deflection (mm)",
}
_KEYS = {
    "largest deflection (mm)": "max_deflection",
    "largest slip (mm)": "max_slip",
    "axial force (N)": "slab_force",
}
_STATE = ("state", "load factor")


def named_states(result: ResultData) -> dict[str, ResultData]:
    """Every reported state under its name."""
    states = {f"level {index}": state for index, state in enumerate(result["levels"])}
    return states | {name: result[name] for name in ("response", "ultimate") if result[name]}


def tables(result: ResultData) -> dict[str, Table]:
    """A row for each step, station, connector, coupling bar, lamella and rupture."""
    states = named_states(result)
    lamellae = [
        (name, state["load_factor"], section["x"], *row)
        for name, state in states.items()
        for section in state["sections"]
        for row in rows_of(section, _LAMELLAE)
    ]
    ruptures = [(i, *map(each.get, _RUPTURES)) for i, each in enumerate(result["ruptures"], 1)]
    path = [(step, *row) for step, row in enumerate(rows_of(result["path"], _PATH))]
    found = {
        "path": Table("Load path", path, ("step", *_PATH.values())),
        "along_beam": _by_state("Along the beam", states, "station", _ALONG),
        "connectors": _by_state("Connectors", states, "connector", _CONNECTORS),
        "coupling_bars": _by_state("Coupling bars", states, "bar", _COUPLING),
        "lamellae": Table("Lamellae", lamellae, (*_STATE, "x (mm)", *_LAMELLAE.values())),
        "ruptures": Table("Ruptures", ruptures, ("order", *_RUPTURES.values())),
    }
    meanings = {heading: quantity(key) for heading, key in _KEYS.items()}
    return {stem: replace(t, meanings=meanings) for stem, t in found.items() if t.rows}


def _by_state(
    title: str, states: dict[str, ResultData], counter: str, columns: dict[str, str]
) -> Table:
    rows = [
        (name, state["load_factor"], index, *row)
        for name, state in states.items()
        for index, row in enumerate(rows_of(state, columns))
    ]
    return Table(title, rows, (*_STATE, counter, *columns.values()))
