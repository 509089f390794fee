"""The equations of rigidly coupled chords with few redundant supports, in one sweep each way.

Slips s and slab forces N alternate along the beam. The border y, which is the redundant moments
and then the load factor, fills the lanes of one register. With everything to its left eliminated,
a joint's equation is `stiffness` s − N + `reach` · y = `force`.
"""

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import BORDER, CORRECTION, RESIDUAL, TANGENT, Work
from composite_fe.jit import inline, inner
from composite_fe.simd import WIDTH, Lanes, lane, lane_at, lanes, load_like, store, total

# The border's own equations: four columns, and the right-hand side.
Corner = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]
_LARGE = 1e100


@inline
def _updated(corner: Corner, column: Lanes, row: Lanes, side: float, wide: bool) -> Corner:
    """Less the product of `column` with `row`, and with `side` on the right."""
    return (
        corner[0] - column * lane(row, 0),
        corner[1] - column * lane(row, 1) if wide else corner[1],
        corner[2] - column * lane(row, 2) if wide else corner[2],
        corner[3] - column * lane(row, 3) if wide else corner[3],
        corner[4] - column * side,
    )


@inline
def _add_sections(
    work: Work, start: int, end: int, corner: Corner, zero: Lanes, wide: bool
) -> tuple[Corner, float, Lanes, float]:
    """With their slip for a unit of N, for a unit of the border, and from the residual."""
    flexibility, by_border, misfit = 0.0, zero, 0.0
    while start < end:
        section, moments = (
            lane_at(work.sections, start),
            load_like(work.border, WIDTH * start, zero),
        )
        corner = _updated(
            corner, moments, section.rotation_by_moment * moments, -section.rotation, wide
        )
        flexibility += section.slip_by_force
        by_border += section.slip_by_moment * moments
        misfit += section.slip
        start += 1
    return corner, flexibility, by_border, misfit


@inline
def _solve_corner(corner: Corner, size: int, room: FloatArray) -> tuple[Lanes, Lanes, int]:
    """By Gauss and Jordan: the correction, the tangent, and the number of positive pivots."""
    for column in range(BORDER + 1):
        store(room, WIDTH * column, corner[column])
    store(room, WIDTH * (BORDER + 1), lanes(0.0))
    room[WIDTH * (BORDER + 1) + size - 1], positive = -1.0, 0
    for k in range(size):
        inverse = 1.0 / room[WIDTH * k + k]
        positive += int(inverse > 0.0)
        for column in range(k + 1, BORDER + 2):
            share = room[WIDTH * column + k] * inverse
            for i in range(size):
                room[WIDTH * column + i] -= share * room[WIDTH * k + i]
            room[WIDTH * column + k] = share
    like = corner[0]
    return (
        load_like(room, WIDTH * BORDER, like),
        load_like(room, WIDTH * (BORDER + 1), like),
        positive,
    )


@inline
def _sweep(solver: Solver, zero: Lanes, wide: bool) -> int:
    """The border is `wide` if it holds more than the load factor. If not, `zero` is a number."""
    mesh, _, work = parts(solver)
    residual, kept, last = work.vectors[RESIDUAL], work.matrix, len(mesh.joints) - 1
    surplus = 0
    corner = _add_sections(work, 0, mesh.joints[0], (zero, zero, zero, zero, zero), zero, wide)[0]
    stiffness, reach, force = work.nodes[0].stiffness, zero, residual[0]
    # The stiffness is also kept as a fraction, so that no joint waits for the last one's division.
    above, below = stiffness, 1.0
    for j in range(last):
        corner, flexibility, by_border, misfit = _add_sections(
            work, mesh.joints[j], mesh.joints[j + 1], corner, zero, wide
        )
        scale, after = 1.0 / _LARGE if abs(below) > _LARGE else 1.0, below + flexibility * above
        share, spring = below / after, work.nodes[2 * j + 2].stiffness
        above, below = scale * above + scale * spring * after, scale * after
        if share < 0.0:
            surplus += 1 if stiffness < 0.0 else -1
        lag, lead = (
            share * (flexibility * reach + by_border),
            share * (flexibility * force - misfit),
        )
        store(kept, 2 * WIDTH * j, lag)
        kept[2 * WIDTH * j + WIDTH], kept[2 * WIDTH * j + WIDTH + 1] = share, lead
        corner = _updated(corner, reach, lag, lead, wide)
        reach, force = share * (reach - stiffness * by_border), share * (force + stiffness * misfit)
        corner = _updated(corner, by_border, reach, force, wide)
        stiffness = spring + stiffness * share
        force += residual[2 * j + 2]
    corner = _add_sections(work, mesh.joints[last], mesh.sections, corner, zero, wide)[0]
    corner = _updated(corner, reach / stiffness, reach, force, wide)
    size = len(mesh.unknowns) - 2 * last - 1
    border, border_rate, positive = _solve_corner(corner, size, kept[2 * WIDTH * last :])

    correction, tangent = work.vectors[CORRECTION], work.vectors[TANGENT]
    store(correction, 2 * last + 1, border)
    store(tangent, 2 * last + 1, border_rate)
    slip = correction[2 * last] = (force - total(reach * border)) / stiffness
    slip_rate = tangent[2 * last] = -total(reach * border_rate) / stiffness
    axial, axial_rate = 0.0, 0.0
    for back in range(last):
        j = max(last - 1 - back, 0)
        spring, lag = work.nodes[2 * j + 2].stiffness, load_like(kept, 2 * WIDTH * j, zero)
        share, lead = kept[2 * WIDTH * j + WIDTH], kept[2 * WIDTH * j + WIDTH + 1]
        axial = correction[2 * j + 1] = axial + residual[2 * j + 2] - spring * slip
        axial_rate = tangent[2 * j + 1] = axial_rate - spring * slip_rate
        slip = correction[2 * j] = share * slip + (lead - total(lag * border))
        slip_rate = tangent[2 * j] = share * slip_rate - total(lag * border_rate)
    return surplus + int(stiffness < 0.0) - positive


@inner
def solve_chain(solver: Solver) -> int:
    """As `solve_linearised`, for the unknowns. Each branch compiles for its own border."""
    if len(parts(solver)[0].redundants):
        return _sweep(solver, lanes(0.0), True)
    return _sweep(solver, 0.0, False)
