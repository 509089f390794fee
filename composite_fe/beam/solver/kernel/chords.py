"""Forces and stiffness of one chord in a block of sections, summed over its lamellae.

Each function returns N, M, EA, ES and EI about the interface. No tangent counts below `least`.
`history` is the block's, and holds the lanes of the chord's first lamella at `start`.
"""

import math

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.layout import (
    AREA,
    FIRST,
    GAIN,
    LEVEL,
    ONSET,
    PACE,
    SECOND,
    YIELD_STRAIN,
    Record,
    Sample,
)
from composite_fe.jit import inline
from composite_fe.materials import (
    ConcreteCurve,
    EmbeddedBar,
    concrete_compression,
    concrete_tension,
    elastic_strain,
    embedded_bar,
    late_hardening,
)
from composite_fe.simd import WIDTH, Lanes, any_lane, lanes, largest, load, select

Chord = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]


@inline
def no_chord() -> Chord:
    zero = lanes(0.0)
    return zero, zero, zero, zero, zero


@inline
def _add_fibre(
    chord: Chord, moments: tuple[float, float, float], stress: Lanes, tangent: Lanes
) -> Chord:
    area, first, second = moments
    return (
        chord[0] + stress * area,
        chord[1] + stress * first,
        chord[2] + tangent * area,
        chord[3] + tangent * first,
        chord[4] + tangent * second,
    )


@inline
def _add_lamella(
    chord: Chord, lamellae: FloatArray, i: int, stress: Lanes, tangent: Lanes
) -> Chord:
    moments = lamellae[AREA, i], lamellae[FIRST, i], lamellae[SECOND, i]
    return _add_fibre(chord, moments, stress, tangent)


@inline
def _elastic_chord(
    modulus: float, area: float, first: float, second: float, strain: Lanes, curvature: Lanes
) -> Chord:
    ea, es, ei = lanes(modulus * area), lanes(modulus * first), lanes(modulus * second)
    return ea * strain + es * curvature, es * strain + ei * curvature, ea, es, ei


@inline
def steel_strain(girder: Record, strain: Lanes, curvature: Lanes) -> Lanes:
    """The largest in size."""
    return max(abs(strain), abs(strain + curvature * girder.steel_depth))


@inline
def steel_chord(
    sample: Sample, history: FloatArray, before: Lanes, strain: Lanes, curvature: Lanes
) -> Chord:
    """`before` is the largest strain so far. Steel that has never yielded needs no lamellae."""
    g, lamellae = sample.girder, sample.steel
    reach, moments = (
        steel_strain(g, strain, curvature),
        (g.steel_area, g.steel_first, g.steel_second),
    )
    if not any_lane(max(reach, before) > g.yield_strain):
        return _elastic_chord(g.steel_modulus, *moments, strain, curvature)
    unit = no_chord()
    for i in range(lamellae.shape[1]):
        level, plastic = lamellae[LEVEL, i], load(history, WIDTH * i)
        trial = strain + curvature * level - plastic
        elastic = elastic_strain(trial, 0.0, lanes(lamellae[YIELD_STRAIN, i]))
        unit = _add_lamella(unit, lamellae, i, elastic, select(elastic == trial, 1.0, 0.0))
    linear = _elastic_chord(g.hardening * g.steel_modulus, *moments, strain, curvature)
    rest = (1.0 - g.hardening) * g.steel_modulus
    chord = (
        linear[0] + rest * unit[0],
        linear[1] + rest * unit[1],
        linear[2] + rest * unit[2],
        linear[3] + rest * unit[3],
        linear[4] + rest * unit[4],
    )
    for i in range(lamellae.shape[1] if any_lane(reach > g.onset_strain) else 0):
        level, shape = (
            lamellae[LEVEL, i],
            (lamellae[ONSET, i], lamellae[PACE, i], lamellae[GAIN, i]),
        )
        law = late_hardening(strain + curvature * level, *shape)
        chord = _add_lamella(chord, lamellae, i, *law)
    return chord


@inline
def damped(
    chord: Chord,
    lamellae: FloatArray,
    plastic: FloatArray,
    strain: Lanes,
    curvature: Lanes,
    stress: float,
    reach: float,
) -> Chord:
    """With the stiffness that gives each lamella `stress` on its way back to its elastic range."""
    for i in range(lamellae.shape[1]):
        level = lamellae[LEVEL, i]
        way = abs(strain + curvature * level - load(plastic, WIDTH * i)) + reach
        chord = _add_lamella(chord, lamellae, i, lanes(0.0), stress / way)
    return chord


@inline
def concrete_curve(girder: Record) -> ConcreteCurve:
    return ConcreteCurve(
        girder.strength,
        girder.peak_strain,
        girder.shape,
        girder.first,
        girder.last,
        girder.slab_modulus,
        girder.exponent,
    )


@inline
def bar_law(bar: Record) -> EmbeddedBar:
    return EmbeddedBar(bar.modulus, bar.strength, bar.hardening, bar.uncracked, bar.relief)


@inline
def history_starts(sample: Sample) -> tuple[int, int, int]:
    """Of the slab's plastic strains, of those of the bars, and of the widest cracks."""
    slab = WIDTH * sample.steel.shape[1]
    bars = slab + WIDTH * sample.slab.shape[1]
    return slab, bars, bars + WIDTH * len(sample.bars)


@inline
def _compressed(
    curve: ConcreteCurve,
    sample: Sample,
    history: FloatArray,
    strain: Lanes,
    curvature: Lanes,
    least: float,
) -> Chord:
    chord, lamellae, start = no_chord(), sample.slab, history_starts(sample)[0]
    # The lamellae run downward, so in sagging those below the neutral axis can be left out.
    lowest = largest(select(curvature > 0.0, -strain / curvature, math.inf))
    for i in range(lamellae.shape[1]):
        level, plastic = lamellae[LEVEL, i], load(history, start + WIDTH * i)
        if level > lowest:
            break
        stress, tangent = concrete_compression(strain + curvature * level, plastic, curve)
        tangent = tangent if least == -math.inf else max(tangent, least)
        chord = _add_lamella(chord, lamellae, i, stress, tangent)
    return chord


@inline
def slab_chord(
    sample: Sample, history: FloatArray, strain: Lanes, curvature: Lanes, least: float
) -> Chord:
    g, lamellae = sample.girder, sample.slab
    start, bars, cracks = history_starts(sample)
    if g.elastic_slab:
        moments = g.slab_area, g.slab_first, g.slab_second
        chord = _elastic_chord(g.slab_modulus, *moments, strain, curvature)
    elif g.shape == 2.0 and g.first == 0.0 and g.last == 1.0 and g.exponent == 2.0:
        # With its constants known, the commonest law compiles without branches.
        parabola = ConcreteCurve(g.strength, g.peak_strain, 2.0, 0.0, 1.0, g.slab_modulus, 2.0)
        chord = _compressed(parabola, sample, history, strain, curvature, -math.inf)
    else:
        chord = _compressed(concrete_curve(g), sample, history, strain, curvature, least)
    for i in range(lamellae.shape[1] if g.tensile_strength > 0.0 else 0):
        level, widest = lamellae[LEVEL, i], load(history, cracks + WIDTH * i)
        opening = strain + curvature * level - load(history, start + WIDTH * i)
        stress, tangent = concrete_tension(opening, widest, g.slab_modulus, g.tensile_strength)
        chord = _add_lamella(chord, lamellae, i, stress, max(tangent, least))
    for i in range(len(sample.bars)):
        bar, plastic = sample.bars[i], load(history, bars + WIDTH * i)
        law = embedded_bar(strain + curvature * bar.level, plastic, bar_law(bar))
        first = bar.area * bar.level
        chord = _add_fibre(chord, (bar.area, first, first * bar.level), *law)
    return chord
