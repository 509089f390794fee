"""Sections along the beam, its unknowns, and how they are tied to each other."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import connector_positions
from composite_fe.beam.model.statics import (
    load_extent,
    moment_from_left,
    redundant_supports,
    unit_moments,
)
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import Mesh, Records
from composite_fe.beam.solver.stations import Grid, build_grid
from composite_fe.simd import WIDTH

# N/mm: a million times a connector.
_CLAMP_STIFFNESS = 1e13
# By what a load acts on, and whether it is constant.
_STAGES = {
    ("steel", True): layout.CONSTANT_ON_STEEL,
    ("steel", False): layout.GROWING_ON_STEEL,
    ("composite", True): layout.CONSTANT,
    ("composite", False): layout.GROWING,
}


@dataclass(frozen=True)
class Layout:
    """A mesh, with what is needed to read results from its vectors."""

    mesh: Mesh
    grid: Grid
    # Stations that have a slip as an unknown, and those unknowns.
    joints: IntArray
    slips: IntArray
    # The unknown gap at every station; none for rigid coupling.
    gaps: IntArray


@dataclass(frozen=True)
class _Numbering:
    slips: IntArray
    axials: IntArray
    gaps: IntArray
    slab_moments: IntArray
    support_moments: IntArray
    count: int


def _number(*positions: FloatArray) -> _Numbering:
    """Numbering along the beam keeps the matrix narrow. The load factor is last."""
    order = np.argsort(np.concatenate(positions), kind="stable")
    numbers = np.empty_like(order)
    numbers[order] = np.arange(len(order))
    edges = accumulate(map(len, positions), initial=0)
    parts = [numbers[start:end] for start, end in pairwise(edges)]
    return _Numbering(parts[0], parts[1], parts[2], parts[3], parts[4], len(order) + 1)


def _hats(
    x: FloatArray, nodes: FloatArray, peaks: IntArray, unknowns: IntArray, none: int
) -> tuple[IntArray, FloatArray]:
    """Triangular fields that are 1 at `nodes[peaks]`: unknown and value, by term and section."""
    unknown_at = np.full(len(nodes), none)
    unknown_at[peaks] = unknowns
    left = np.clip(np.searchsorted(nodes, x) - 1, 0, len(nodes) - 2)
    share = np.clip((x - nodes[left]) / (nodes[left + 1] - nodes[left]), 0.0, 1.0)
    # Each field keeps to one term, so that one redundant needs no second.
    is_right = (left + np.array([[0], [1]])) % 2
    value = np.where(is_right, share, 1.0 - share)
    unknown = np.where(value > 0.0, unknown_at[left + is_right], none)
    used = (unknown < none).any(axis=1)
    return unknown[used], (value * (unknown < none))[used]


def _terms(
    count: int,
    supports: tuple[IntArray, FloatArray] | None,
    slab: tuple[IntArray, FloatArray] | None,
) -> tuple[IntArray, FloatArray, FloatArray]:
    """The redundant moments' unknowns and shares. A slab moment relieves the steel."""
    empty = np.empty((0, count), np.int64), np.empty((0, count))
    (whole, steel), (own, share) = supports or empty, slab or empty
    return np.vstack([whole, own]), np.vstack([steel, -share]), np.vstack([0 * steel, share])


def _links(numbers: _Numbering, stations: FloatArray, bent: IntArray) -> Records:
    """Slab forces pull on the slips at their ends; slab moments push on three gaps each."""
    ones = np.ones(len(numbers.axials))
    groups = [
        (numbers.slips[:-1], numbers.axials, -ones),
        (numbers.slips[1:], numbers.axials, ones),
    ]
    for side in (-1, 1) if len(bent) else ():
        inside = (bent + side >= 0) & (bent + side < len(stations))
        here, moments = bent[inside], numbers.slab_moments[inside]
        shear = 1.0 / np.abs(stations[here + side] - stations[here])
        groups += [
            (numbers.gaps[here], moments, shear),
            (numbers.gaps[here + side], moments, -shear),
        ]
    links = np.zeros(sum(len(group[0]) for group in groups), layout.LINK)
    for column, name in enumerate(("spring", "force", "value")):
        links[name] = np.concatenate([group[column] for group in groups])
    return links


def _skyline(count: int, tied: IntArray, links: Records) -> Records:
    """`tied` holds the unknowns that each section ties together, with `count` for none."""
    first = np.arange(count + 1)
    first[count - 1] = 0
    pair = links["spring"], links["force"]
    np.minimum.at(first, np.maximum(*pair), np.minimum(*pair))
    np.minimum.at(first, tied, np.broadcast_to(tied.min(axis=0), tied.shape))
    first = first[:-1]
    unknowns = np.zeros(count, layout.UNKNOWN)
    unknowns["first"] = first
    unknowns["offset"] = np.cumsum(np.arange(count) - first + 1) - 1 - np.arange(count)
    return unknowns


def station_loads(beam: Beam, stations: FloatArray) -> FloatArray:
    """Each load's share on each station by the lever rule, for a value of 1; none on the steel."""
    shares = np.zeros((len(beam.applied_loads), len(stations)))
    for row, load in zip(shares, beam.applied_loads, strict=True):
        start, end = load_extent(load, beam.length)
        total = 1.0 if load.type == "point" else end - start
        shear = np.diff(moment_from_left(load, beam.length, stations)) / np.diff(stations)
        row[:] = 0.0 if load.on == "steel" else -np.diff(shear, prepend=0.0, append=-total)
    return shares


def _load_stages(beam: Beam) -> IntArray:
    return np.array([_STAGES[load.on, load.constant] for load in beam.applied_loads], np.int64)


def _axials(grid: Grid, joints: IntArray, numbers: _Numbering) -> IntArray:
    segment = np.searchsorted(joints, np.arange(len(grid.elements)), side="right")
    unknowns = np.concatenate([[numbers.count], numbers.axials, [numbers.count]]).astype(np.int64)
    axials = np.empty(len(grid.x), np.int64)
    axials[grid.elements] = unknowns[segment, None]
    return axials


def _filled(values: NDArray[Any], filling: float) -> NDArray[Any]:
    """To whole blocks, along the last axis."""
    count = values.shape[-1]
    filled = np.full((*values.shape[:-1], -(-count // WIDTH) * WIDTH), filling, values.dtype)
    filled[..., :count] = values
    return filled


def _points(x: FloatArray, weight: FloatArray, sag: FloatArray, caution: FloatArray) -> Records:
    points = np.zeros(-(-len(x) // WIDTH), layout.POINT)
    columns = np.array([x, weight, 1 / weight, np.cumsum(weight), sag, caution])
    blocks = _filled(columns, 0.0).reshape(len(columns), -1, WIDTH)
    blocks[-1][blocks[-1] == 0.0] = 1.0
    points.view(np.float64).reshape(-1, len(columns), WIDTH)[:] = blocks.transpose(1, 0, 2)
    return points


def with_sections(
    mesh: Mesh,
    kept: IntArray,
    x: FloatArray,
    weight: FloatArray,
    sag: FloatArray,
    caution: FloatArray,
) -> Mesh:
    """The mesh with only the `kept` sections, in blocks. Deflections need those over supports."""
    none, loads = len(mesh.unknowns), mesh.unit_loads
    return mesh._replace(
        points=_points(x, weight, sag, caution),
        axials=_filled(mesh.axials[kept], none),
        redundants=_filled(mesh.redundants[:, kept], none),
        steel_shares=_filled(mesh.steel_shares[:, kept], 0.0),
        slab_shares=_filled(mesh.slab_shares[:, kept], 0.0),
        joints=np.searchsorted(kept, mesh.joints),
        unit_loads=np.hstack([_filled(loads[:, kept], 0.0), loads[:, -none:]]),
        sections=len(kept),
        first_support=int(np.abs(kept - mesh.first_support).argmin()),
        last_support=int(np.abs(kept - mesh.last_support).argmin()),
    )


def build_layout(beam: Beam, refinement: int) -> Layout:
    """Discretise a beam."""
    positions, supports = connector_positions(beam), beam.ordered_supports()
    grid = build_grid(beam, positions, refinement)
    stations = grid.stations
    held = grid.station_of(np.array([support.at for support in supports]))
    clamps = held[[support.fixed for support in supports]]
    connectors = grid.station_of(positions)
    joints = np.union1d(connectors, clamps)
    coupled = np.arange(len(stations) if beam.coupling_stiffness else 0)
    bent = np.union1d(coupled[1:-1], clamps) if len(coupled) else coupled
    redundant = np.array(redundant_supports(beam), dtype=np.int64)
    is_chain = len(joints) > 0 and not len(coupled) and len(redundant) < layout.BORDER
    after_redundants = stations[held[np.minimum(redundant + 1, len(held) - 1)]]
    numbers = _number(
        stations[joints],
        np.nextafter(stations[joints[1:]], 0.0),
        stations[coupled],
        stations[bent],
        after_redundants + (np.inf if is_chain else 0.0),
    )
    axials, none = _axials(grid, joints, numbers), numbers.count
    terms = _terms(
        len(grid.x),
        _hats(grid.x, stations[held], redundant, numbers.support_moments, none)
        if len(redundant)
        else None,
        _hats(grid.x, stations, bent, numbers.slab_moments, none) if len(bent) else None,
    )
    links = _links(numbers, stations, bent)
    unknowns = _skyline(numbers.count, np.vstack([axials, terms[0]]), links)
    unknowns["is_force"] = 1
    unknowns["is_force"][numbers.slips] = unknowns["is_force"][numbers.gaps] = 0
    unknowns["clamp"][numbers.slips[np.searchsorted(joints, clamps)]] = _CLAMP_STIFFNESS
    on_gaps = np.zeros((len(beam.applied_loads), numbers.count))
    if len(coupled):
        unknowns["bar_length"][numbers.gaps] = np.convolve(np.diff(stations), [0.5, 0.5])
        unknowns["clamp"][numbers.gaps[clamps]] = _CLAMP_STIFFNESS
        on_gaps[:, numbers.gaps] = station_loads(beam, stations)
    starts = np.append(grid.elements[:, 0], len(grid.x))
    slips = numbers.slips[np.searchsorted(joints, connectors)]
    mesh = Mesh(
        None,
        axials,
        *terms,
        links,
        unknowns,
        connector_unknowns=slips,
        spring_unknowns=_filled(slips, none),
        joints=starts[joints if is_chain else joints[:0]],
        unit_loads=np.hstack([unit_moments(beam, grid.x), on_gaps]),
        load_stages=_load_stages(beam),
        sections=len(grid.x),
        # Room for the chain's border, in whole pairs of registers.
        strains=(numbers.count + 3 * WIDTH) // (2 * WIDTH) * 2 * WIDTH,
        first_support=grid.section_of(held[0]),
        last_support=grid.section_of(held[-1]),
        forces=int(unknowns["is_force"].sum()),
    )
    every = np.arange(len(grid.x))
    mesh = with_sections(mesh, every, grid.x, grid.weight, grid.sag, np.ones(len(every)))
    return Layout(mesh, grid, joints, numbers.slips, numbers.gaps)


def split_vectors(mesh: Mesh, vectors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """By row: the unknowns and the zero after them, and each section's four strains."""
    blocks = vectors[:, mesh.strains : layout.vector_size(mesh)].reshape(len(vectors), -1, 4, WIDTH)
    strains = blocks.transpose(0, 1, 3, 2).reshape(len(vectors), -1, 4)
    return vectors[:, : len(mesh.unknowns) + 1], strains[:, : mesh.sections]
