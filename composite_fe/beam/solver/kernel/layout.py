"""The arrays that the kernels work on.

Sections stand in blocks of `WIDTH`, one in each lane; the last block is filled up with sections of
no weight. A vector holds the unknowns (slips, gaps, slab forces, redundant moments, and last the
load factor), a few zeros, and then four strains for each block: the steel's strain at the interface
and its curvature, and the same two for the slab. Levels and moments are measured from the
interface, downward.
"""

from typing import Any, NamedTuple

import numpy as np

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.simd import WIDTH, block_dtype

# numpy has no type for a record array, nor for one record.
Records = Any
Record = Any


def _record(floats: str, integers: str = "") -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields, align=True)


# A section of the quadrature. It stands for the length `weight` that ends at `edge`. Limits of its
# own strain count as reached at the share `caution` of them, except in screening.
POINT = block_dtype("x weight inverse_weight edge sag caution")
# A unit of the unknown `force` pushes on the slip or gap `spring` with `value`.
LINK = _record("value", "spring force")
# Entry (i, j) of the matrix is at `offset[i] + j`, for j from `first[i]` to i.
UNKNOWN = _record("bar_length clamp", "is_force first offset")

# Steel yields at `yield_strain` at the earliest, hardens late from `onset_strain` on, and gains no
# more strength past `hinge_strain`. The path halts, or takes a step, at the load factor `target`.
# Growing loads on the bare steel are tried with the factor `guess` first.
GIRDER = _record(
    "steel_modulus hardening yield_strain onset_strain hinge_strain steel_depth steel_limit "
    "steel_area steel_first steel_second strength peak_strain shape first last exponent "
    "slab_modulus tensile_strength slab_top slab_bottom slab_limit crushing_length slab_area "
    "slab_first slab_second coupling deflection_limit ruptured_deflection_limit log_hazard "
    "target guess",
    "elastic_slab law",
)
# The rows of lamellae, where the area's first and second moment follow it. The slab has the first
# four, and only steel that hardens late the last three.
LEVEL, AREA, FIRST, SECOND, YIELD_STRAIN, ONSET, PACE, GAIN = range(8)
BAR = _record("level area modulus strength hardening uncracked relief limit")
LINEAR, ELASTIC_PLASTIC, OLLGAARD, TABULATED = range(4)

SECTION = block_dtype(
    "growing_moment fixed_moment bare_moment steel_moment largest_strain "
    # Each chord's tangent centroid and axial flexibility, and the flexibilities in bending.
    "steel_centroid slab_centroid steel_axial slab_axial steel_bending cross_bending slab_bending "
    # Over the section's length: its slip for a unit of N and of M, and its rotation for one of M.
    "slip_by_force slip_by_moment rotation_by_moment "
    # What the forces out of balance add to the slip, and to the rotations of steel and slab.
    "slip rotation slab_rotation deflection deflection_rate"
)
# A sample's connectors, in blocks too. `ruptured` is the rank among the ruptures, or 0. The last
# five are the weakest link's: `segment` is the place in its table.
SPRING = block_dtype(
    "stiffness resistance limit plastic accumulated peak force tangent ruptured "
    "slip slip_rate segment log_hazard hazard_slope"
)
NODE = _record("growing_load fixed_load stiffness")
# `window` is where the length starts over which the slab is nearest to crushing. A peak lies
# within the distance `bracket`, at whose end the load factor and its slope are known; a step
# into it must be shorter than `longest`. A limit lies between `short` and `far` along the step.
# `damping` is a share of the secants, see `step`.
STATUS = _record(
    "energy displacement travelled nominal strain target deflection_limit window best_factor "
    "hazard_slope bracket bracket_factor bracket_slope longest damping short far",
    "stage limit where best_limit best_where best_step steps iterations unstable ruptures "
    "remembers screening careful_ruptures segment",
)
# A path that `screens` and regains its peak out of turn is given up, unless it `persists`.
OPTIONS = _record(
    "pace tolerance balance landing peak_tolerance",
    "halts continues softens differentiates surveys screens persists guide_aims damps",
)

# The most redundant moments that `chain` takes, and one for the load factor.
BORDER = 4
STATE, COMMITTED, CORRECTION, TANGENT, PREDICTOR, GUIDE, RESIDUAL = range(7)
# The stages of loading, in their order. The slab acts from the third on.
CONSTANT_ON_STEEL, GROWING_ON_STEEL, CONSTANT, GROWING = range(4)
(
    NO_LIMIT,
    SLIP,
    CRUSHING,
    STEEL_STRAIN,
    BAR_STRAIN,
    DEFLECTION,
    PEAK,
    WEAKEST_LINK,
    TARGET,
    DIVERGED,
) = range(10)
OUTCOME = np.dtype(
    [
        *_record(
            "factor hazard_slope", "limit where ending last_where step steps iterations"
        ).descr,
        ("utilisations", "f8", (PEAK,)),
    ],
    align=True,
)

# What has yielded, cracked or ruptured keeps this share of its stiffness in the matrix alone. The
# forces are untouched, so the solution is too.
STIFFNESS_FLOOR = 1e-8


class Mesh(NamedTuple):
    """What all samples of one layout share. Arrays by section include the filling."""

    points: Records
    # By section, the unknown of its slab force. `len(unknowns)` stands for none, and holds zero.
    axials: IntArray
    # By term and section: a redundant moment's unknown, and its share in the steel and the slab.
    redundants: IntArray
    steel_shares: FloatArray
    slab_shares: FloatArray
    links: Records
    unknowns: Records
    connector_unknowns: IntArray
    # The same, in whole blocks.
    spring_unknowns: IntArray
    # For `chain`, the first section to the right of each slip; empty where `skyline` is needed.
    joints: IntArray
    # By load: the moment at each section, then the load on each unknown, for a value of 1.
    unit_loads: FloatArray
    load_stages: IntArray
    sections: int
    # Where the strains start in a vector.
    strains: int
    # The sections over the outermost supports; the same one twice for a cantilever.
    first_support: int
    last_support: int
    forces: int


class Sample(NamedTuple):
    """One girder. In a batch each array has a first axis more, of length 1 if it does not vary."""

    girder: Record
    # By row and lamella.
    steel: FloatArray
    slab: FloatArray
    bars: Records
    # By connector. It ruptures at the slip `limits`.
    stiffnesses: FloatArray
    resistances: FloatArray
    limits: FloatArray
    loads: FloatArray
    # Rows: slip, force as a share of the resistance, and the slope from there on.
    curve: FloatArray
    # Rows: slip as a share of a connector's limit, and the logarithm of its hazard. Empty unless
    # the first rupture is given by the weakest link.
    hazard: FloatArray


class Trace(NamedTuple):
    """Room for the converged states of one path; no rows in a batch."""

    # By step: the vector, each section's steel moment and deflection, then each connector's force,
    # plastic slip and rank among the ruptures.
    states: FloatArray
    stages: IntArray


class Work(NamedTuple):
    """One thread's memory, used again for every sample."""

    status: Record
    sections: Records
    springs: Records
    nodes: Records
    vectors: FloatArray
    # The skyline, or the chain's coefficients.
    matrix: FloatArray
    # For `chain`: each section's moments for a unit of the redundants and of the load factor.
    border: FloatArray
    # By block: plastic strains of steel, slab and bars, then the slab's widest cracks.
    history: FloatArray
    # Rows: of the load factor by each connector's stiffness, resistance and limit.
    derivatives: FloatArray
    # By limit: the share of it that the highest state uses.
    utilisations: FloatArray
    options: Record
    trace: Trace
    # A guess of the change of the state under the growing loads, to take in one step; or empty.
    guide: FloatArray


def vector_size(mesh: Mesh) -> int:
    return mesh.strains + 4 * len(mesh.axials)


def _aligned(*shape: int, dtype: Any = np.float64) -> Any:
    """Zeros that start on a cache line, so that no load of lanes straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    room = np.zeros(size + 64, np.uint8)
    return np.ndarray(shape, dtype, room, -room.ctypes.data % 64)


def allocate_work(
    mesh: Mesh, batch: Sample, options: Record, trace: Trace, guide: FloatArray
) -> Work:
    """Memory for solving the samples of `batch` one after the other."""
    blocks, unknowns, joints = len(mesh.points), len(mesh.unknowns), len(mesh.joints)
    lamellae = batch.steel.shape[-1] + 2 * batch.slab.shape[-1] + batch.bars.shape[-1]
    entries = 2 * WIDTH * (joints + 3) if joints else mesh.unknowns["offset"][-1] + unknowns
    border = _aligned(blocks * WIDTH, WIDTH)
    for terms, shares in zip(mesh.redundants, mesh.steel_shares, strict=True) if joints else ():
        used = np.flatnonzero(terms < unknowns)
        border[used, terms[used] - 2 * joints + 1] = shares[used]
    return Work(
        status=np.zeros(1, STATUS)[0],
        sections=_aligned(blocks, dtype=SECTION),
        springs=_aligned(len(mesh.spring_unknowns) // WIDTH, dtype=SPRING),
        nodes=np.zeros(unknowns, NODE),
        vectors=_aligned(RESIDUAL + 1, vector_size(mesh)),
        matrix=_aligned(entries),
        border=border,
        history=_aligned(blocks, lamellae * WIDTH),
        derivatives=np.zeros((3, len(mesh.spring_unknowns))),
        utilisations=np.zeros(PEAK),
        options=options,
        trace=trace,
        guide=guide,
    )
