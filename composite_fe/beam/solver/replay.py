"""Lamella stresses of one section, from the strains that it went through."""

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.chords import bar_law, concrete_curve
from composite_fe.beam.solver.kernel.layout import GAIN, ONSET, PACE, YIELD_STRAIN, Record, Sample
from composite_fe.beam.solver.results import SectionState
from composite_fe.jit import entry
from composite_fe.materials import (
    concrete_compression,
    concrete_tension,
    elastic_strain,
    embedded_bar,
    embedded_bar_strain,
    late_hardening,
)


@entry
def _steel_stress(strains: FloatArray, girder: Record, lamella: FloatArray) -> float:
    elastic, plastic, last = 0.0, 0.0, strains[-1]
    for strain in strains:
        elastic = elastic_strain(strain, plastic, lamella[YIELD_STRAIN])
        plastic = strain - elastic
    stress = girder.steel_modulus * (elastic + girder.hardening * (last - elastic))
    if len(lamella) > GAIN:
        stress += late_hardening(last, lamella[ONSET], lamella[PACE], lamella[GAIN])[0]
    return float(stress)


@entry
def _bar_stress(strains: FloatArray, bar: Record) -> float:
    law, stress, plastic = bar_law(bar), 0.0, 0.0
    for strain in strains:
        stress = embedded_bar(strain, plastic, law)[0]
        plastic = strain - embedded_bar_strain(stress, law)
    return stress


@entry
def _slab_stress(strains: FloatArray, girder: Record) -> float:
    if girder.elastic_slab:
        return float(girder.slab_modulus * strains[-1])
    curve, stress, plastic, widest = concrete_curve(girder), 0.0, 0.0, 0.0
    for strain in strains:
        stress = concrete_compression(strain, plastic, curve)[0]
        plastic = min(plastic, strain - stress / curve.modulus)
        if girder.tensile_strength > 0.0:
            opening = strain - plastic
            stress += concrete_tension(opening, widest, curve.modulus, girder.tensile_strength)[0]
            widest = max(widest, opening)
    return stress


def replay_section(batch: Sample, x: float, strains: FloatArray) -> SectionState:
    """`strains` holds the section's four strains at every step up to the one wanted."""
    girder, lamellae = batch.girder[0], []
    for level, area, *_ in batch.slab[0].T:
        path = strains[:, 2] + level * strains[:, 3]
        lamellae.append((level, area, path[-1], _slab_stress(path, girder), "slab"))
    for bar in batch.bars[0]:
        path = strains[:, 2] + bar["level"] * strains[:, 3]
        stress = _bar_stress(path, bar)
        lamellae.append((bar["level"], bar["area"], path[-1], stress, "reinforcement"))
    for lamella in np.ascontiguousarray(batch.steel[0].T):
        path = strains[:, 0] + lamella[0] * strains[:, 1]
        stress = _steel_stress(path, girder, lamella)
        lamellae.append((lamella[0], lamella[1], path[-1], stress, "steel"))
    *numbers, parts = zip(*sorted(lamella for lamella in lamellae if lamella[1] > 0), strict=True)
    levels, areas, last_strains, stresses = np.array(numbers)
    return SectionState(x, levels, areas, last_strains, stresses, parts)
