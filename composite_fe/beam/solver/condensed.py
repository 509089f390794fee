"""The linear beam, condensed once to the slips of its connectors."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import Fields, connector_positions
from composite_fe.beam.solver.girders import build_girders
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import Mesh, Sample
from composite_fe.beam.solver.mesh import build_layout
from composite_fe.beam.solver.section_lamellae import Cuts
from composite_fe.errors import InputError

# Keeps the slab from sliding away once every connector has failed.
_RESIDUAL_STIFFNESS = 1e-10


@dataclass(frozen=True)
class CondensedJoint:
    """(`stiffness` + the springs at each row) · slips = load factor · `load` + `constant_load`.

    There is one slip for each row; `rows` gives each connector's. `stiffness` is that of the beam
    without its connectors, `springs` their own. Materials have their initial, uncracked moduli.
    """

    positions: FloatArray
    springs: FloatArray
    rows: IntArray
    stiffness: FloatArray
    load: FloatArray
    constant_load: FloatArray

    def forces(self, intact: ArrayLike = True, load_factor: float = 1.0) -> FloatArray:
        """Signed connector forces for boolean masks of shape (..., connectors)."""
        springs = np.where(intact, self.springs, 0.0)
        size = len(self.load)
        diagonal = (springs + _RESIDUAL_STIFFNESS * self.springs) @ np.eye(size)[self.rows]
        matrices = self.stiffness + diagonal[..., None] * np.eye(size)
        slips = np.linalg.solve(matrices, load_factor * self.load + self.constant_load)
        forces: FloatArray = springs * slips[..., self.rows]
        return forces


def _section_flexibility(girders: Sample) -> FloatArray:
    """The four strains for N and M in the steel and in the slab."""
    girder, bars = girders.girder[0], girders.bars[0]
    stiffness = np.zeros((4, 4))
    for at, chord in ((0, "steel"), (2, "slab")):
        area, first, second = (girder[f"{chord}_{name}"] for name in ("area", "first", "second"))
        moments = np.array([[area, first], [first, second]])
        stiffness[at : at + 2, at : at + 2] = girder[f"{chord}_modulus"] * moments
    levers = np.array([np.ones(len(bars)), bars["level"]])
    stiffness[2:, 2:] += levers * bars["modulus"] * bars["area"] @ levers.T
    free = np.eye(4) if girder["coupling"] else np.eye(3)[[0, 1, 2, 1]]
    return free @ np.linalg.inv(free.T @ stiffness @ free) @ free.T


def _equations(mesh: Mesh, girders: Sample) -> tuple[FloatArray, FloatArray]:
    """The kernel's equations without connectors, for the growing and the constant loads."""
    count, every = len(mesh.unknowns), np.arange(len(mesh.axials))
    forces = np.zeros((len(every), 4, count + 1))
    forces[every, 0, mesh.axials], forces[every, 2, mesh.axials] = 1.0, -1.0
    forces[every, 1, mesh.redundants] = mesh.steel_shares
    forces[every, 3, mesh.redundants] = mesh.slab_shares
    forces[:, :, count] = 0.0
    stages = mesh.load_stages == np.array([[layout.GROWING], [layout.CONSTANT]])
    patterns = (stages * girders.loads[0] @ mesh.unit_loads).T
    forces[:, 1, -2:] = patterns[: len(every)]
    strains = mesh.points["weight"].reshape(-1, 1, 1) * (_section_flexibility(girders) @ forces)
    flexibility = forces.reshape(-1, count + 1).T @ strains.reshape(-1, count + 1)
    bars = mesh.unknowns["bar_length"] * girders.girder["coupling"] + mesh.unknowns["clamp"]
    matrix = np.diag(bars[:-1]) - flexibility[:-2, :-2]
    np.add.at(matrix, (mesh.links["spring"], mesh.links["force"]), mesh.links["value"])
    np.add.at(matrix, (mesh.links["force"], mesh.links["spring"]), mesh.links["value"])
    return matrix, flexibility[:-2, -2:] + patterns[len(every) : -1]


def condense_joint(beam: Beam) -> CondensedJoint:
    """Eliminate everything but the connectors' slips."""
    if beam.connectors is None:
        raise InputError("connectors: the beam has none, so it has no joint")
    mesh, girders = (
        build_layout(beam, beam.refinement or 1).mesh,
        build_girders(Fields(beam), Cuts()),
    )
    matrix, loads = _equations(mesh, girders)
    kept, rows = np.unique(mesh.connector_unknowns, return_inverse=True)
    others = np.setdiff1d(np.arange(len(matrix)), kept)
    coupling = matrix[np.ix_(others, kept)]
    solved = np.linalg.solve(matrix[np.ix_(others, others)], np.hstack([coupling, loads[others]]))
    condensed = np.hstack([matrix[np.ix_(kept, kept)], loads[kept]]) - coupling.T @ solved
    springs = girders.stiffnesses[0].copy()
    return CondensedJoint(
        connector_positions(beam), springs, rows, condensed[:, :-2], *condensed[:, -2:].T
    )
