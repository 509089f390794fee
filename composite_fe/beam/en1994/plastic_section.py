"""Rigid-plastic moments of the composite cross-section (EN 1994-1-1, 6.2.1.2 and 6.2.1.3)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam.model.fields import Fields
from composite_fe.grades import steel_strengths
from composite_fe.sections import ISection, Values

STRESS_BLOCK = 0.85
# Figure 6.3: β falls from 1 to its least value between these two x_pl / h.
_SHALLOW_AXIS, DEEPEST_AXIS, _LEAST_REDUCTION = 0.15, 0.40, 0.85
# An fy this high is S420's. Over a γ_a of at most 1.1 it stays above the second figure.
_S420, _S420_DESIGN = 420.0, 380.0


@dataclass(frozen=True)
class PlasticSection:
    """Arrays over the samples, in N and mm. Heights count upwards from the top of the steel.

    `strengths` are those of the bottom flange, the web and the top flange. `block_force` is the
    slab's compression per mm of depth. `bar_forces` and `bar_heights` have a row for each layer of
    reinforcement, the highest first. `high_strength` says whether 6.2.1.2(2) applies.
    """

    steel: ISection
    strengths: tuple[FloatArray, FloatArray, FloatArray]
    block_force: FloatArray
    slab_depth: FloatArray
    slab_top: FloatArray
    bar_forces: FloatArray
    bar_heights: FloatArray
    high_strength: np.ndarray

    @classmethod
    def of(cls, fields: Fields, grade_reduction: bool = True) -> Self:
        """The section of a beam, with its sampled values."""
        get = fields.get
        h, b, tw, tf, r = (get(f"steel.{name}") for name in ("h", "b", "tw", "tf", "r"))
        steel = ISection(h, b, tw, tf, get("steel.b_top", b), get("steel.tf_top", tf), r)
        fy, depth = get("steel.fy"), get("slab.depth")
        top = get("slab.rib_height") + depth
        block_force = STRESS_BLOCK * get("slab.fc") * get("slab.width")
        strengths = fy, get("steel.fy_web", fy), get("steel.fy_top", fy)
        high_strength = _is_high_strength(fields) & grade_reduction
        return cls(steel, strengths, block_force, depth, top, *_bars(fields, top), high_strength)

    @cached_property
    def squash_load(self) -> FloatArray:
        """N_pl,a."""
        return self.steel.squash_load(*self.strengths)

    @cached_property
    def full_compression(self) -> FloatArray:
        """N_c,f: the slab force in sagging with full connection."""
        return np.minimum(self.squash_load, self.block_force * self.slab_depth)

    @cached_property
    def full_tension(self) -> FloatArray:
        """The force of the reinforcement in hogging with full connection."""
        force: FloatArray = np.minimum(self.squash_load, self.bar_forces.sum(axis=0))
        return force

    @cached_property
    def axis_share(self) -> FloatArray:
        """x_pl / h: the depth of the plastic axis with full connection, over the section's."""
        force = self.full_compression
        in_steel = self.slab_top + self.plastic_axis(force)
        depth = np.where(self.squash_load <= force, force / self.block_force, in_steel)
        return np.asarray(depth / (self.slab_top + self.steel.h))

    @cached_property
    def reduction(self) -> FloatArray:
        """β of 6.2.1.2(2). Where the axis is too deep for the clause, its least value stands."""
        if not self.high_strength.any():
            return np.ones(1)
        beta = np.interp(self.axis_share, (_SHALLOW_AXIS, DEEPEST_AXIS), (1.0, _LEAST_REDUCTION))
        return np.where(self.high_strength, beta, 1.0)

    def sagging_resistance(self, compression: Values) -> FloatArray:
        """M_Rd: β times the plastic moment, but no less than that of the steel alone."""
        if not self.high_strength.any():
            return self.sagging(compression)
        return np.maximum(self.reduction * self.sagging(compression), self.sagging(0.0))

    def plastic_axis(self, slab_force: Values) -> FloatArray:
        """In mm below the top of the steel, for a slab force of this size and either sign."""
        return self.steel.plastic_state(slab_force, *self.strengths)[0]

    def sagging(self, compression: Values) -> FloatArray:
        """The moment with this force in the slab. Reinforcement in compression is left out."""
        lever = self.slab_top - compression / (2 * self.block_force)
        return self._steel_moment(compression) + compression * lever

    def hogging(self, tension: Values) -> FloatArray:
        """The size of the moment with this force in the reinforcement, the highest layer first."""
        moment, left = self._steel_moment(tension), tension
        for force, height in zip(self.bar_forces, self.bar_heights, strict=True):
            taken = np.minimum(left, force)
            moment, left = moment + taken * height, left - taken
        return moment

    def compression_under_hogging(self, moment: FloatArray) -> FloatArray:
        """A slab force up to which the section carries this hogging moment; tension is negative.

        It lies on the chords of the convex interaction curve, so on the safe side.
        """
        bare, reinforced = self.hogging(0.0), self.hogging(self.full_tension)
        stretched = self._steel_moment(self.squash_load) + self.squash_load * (
            self.slab_top - self.slab_depth / 2
        )
        share_of_bars = (moment - bare) / np.where(reinforced > bare, reinforced - bare, np.inf)
        return np.where(
            moment <= bare,
            self.squash_load * (bare - moment) / (bare + stretched),
            -self.full_tension * np.minimum(share_of_bars, 1.0),
        )

    def _steel_moment(self, axial_force: Values) -> FloatArray:
        return self.steel.plastic_state(axial_force, *self.strengths)[1]


def _is_high_strength(fields: Fields) -> np.ndarray:
    """By the grade. Without one, `fy` may be a mean, so the value in the rule must be high too."""
    steel = fields.beam.steel
    if steel.grade is not None:
        return np.array([steel_strengths(steel.grade, 0.0)[0] >= _S420])
    return ((steel.fy or 0.0) >= _S420) & (fields.get("steel.fy") > _S420_DESIGN)


def _bars(fields: Fields, slab_top: FloatArray) -> tuple[FloatArray, FloatArray]:
    layers = [f"slab.reinforcement.{i}." for i in range(len(fields.beam.slab.reinforcement))]
    if not layers:
        return np.zeros((0, 1)), np.zeros((0, 1))
    forces = [fields.get(layer + "area") * fields.get(layer + "fy") for layer in layers]
    heights = [slab_top - fields.get(layer + "depth") for layer in layers]
    force, height = np.split(np.array(np.broadcast_arrays(*forces, *heights)), 2)
    order = np.argsort(-height, axis=0)
    return np.take_along_axis(force, order, axis=0), np.take_along_axis(height, order, axis=0)
