"""The plastic moment as a resistance function, with one variable for each connector."""

from dataclasses import dataclass

import numpy as np

from composite_fe.beam import Beam, plastic_load_factors
from composite_fe.beam.interface import checked_samples, linearise_span
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.members.beam.member import GirderMember, Solution
from reliability.members.member import MemberField, Samples

# A rigid-plastic section knows no stiffness, no strain and no tension in the concrete.
_WITHOUT_EFFECT = (
    "stiffness",
    "_limit",
    ".E",
    ".hardening",
    ".fct",
    ".fu",
    ".fu_web",
    ".fu_top",
    ".crushing_length",
)
_STEP = 1e-7
# Parts equal sums of connectors by more than a step, so that one side governs.
_TILT = 1e-4


def is_simple_span(beam: Beam) -> bool:
    """Whether the beam is pinned at its two ends and nowhere else."""
    supports = [(support.at, support.fixed) for support in beam.ordered_supports()]
    return supports == [(0.0, False), (beam.length, False)]


@dataclass(frozen=True)
class PlasticMember(GirderMember):
    """Priebe (2022), section 4.2.8: a beam fails when its plastic load factor is below 1.

    The connectors on the weaker side of the critical section count. A symmetric beam therefore has
    two design points, each that of her equation 4.20. `as_rule` adds the design rule's reduction
    for S420 and S460.
    """

    as_rule: bool = False

    def __post_init__(self) -> None:
        plastic_load_factors(self.beam)  # refuses a beam that the rule does not cover

    @staticmethod
    def acts(path: str) -> bool:
        """Whether the field of the beam at this dotted path enters the plastic moment."""
        return not path.endswith(_WITHOUT_EFFECT)

    def field(self, path: str) -> MemberField:
        """The field at a dotted path. One that does not act is refused."""
        field = super().field(path)
        if not self.acts(path):
            raise ProblemError(
                f"{path} has no effect on the plastic limit state; keep it fixed, or use the beam "
                "model as the resistance"
            )
        return field

    def _solve(self, samples: Samples, gradient: bool) -> Solution:
        factors = plastic_load_factors(self.beam, samples, grade_reduction=self.as_rule)
        return factors, self._gradient(samples) if gradient else {}

    def _gradient(self, samples: Samples) -> dict[str, FloatArray]:
        """By the strengths and the slab of a simple span it is sympy's, else differences."""
        fields, count = checked_samples(self.beam, samples)
        derived: dict[str, FloatArray] = {}
        if is_simple_span(self.beam) and not (fields.moves_stations() or self.as_rule):
            derived = linearise_span(fields, count)[1]
        derived |= self._differences(fields.samples, [p for p in samples if p not in derived])
        return {
            path: derived[path].sum(axis=1) if derived[path].ndim > values.ndim else derived[path]
            for path, values in samples.items()
        }

    def _differences(self, samples: Samples, paths: list[str]) -> dict[str, FloatArray]:
        """In one batch: each sample, and then a copy for each entry of `paths` that moves it."""
        if not paths:
            return {}
        count = len(samples[paths[0]])
        starts = np.cumsum([1, *(samples[path].size // count for path in paths)])
        batch = {path: np.repeat(each, starts[-1], axis=0) for path, each in samples.items()}
        steps = []
        for path, start in zip(paths, starts, strict=False):
            columns, field = samples[path].reshape(count, -1), self.field(path)
            width = columns.shape[1]
            columns = columns * (1 + _TILT * np.arange(width) / width)
            step = _STEP * (np.maximum(np.abs(columns), np.abs(field.value)) + (columns == 0))
            steps.append(np.where(columns + step > field.upper, -step, step))
            moved = columns[:, None] + np.eye(starts[-1], width, -start) * steps[-1][:, None]
            batch[path] = moved.reshape(batch[path].shape)
        factors = self._solve(batch, False)[0].reshape(count, -1)
        slopes = np.split((factors[:, 1:] - factors[:, :1]) / np.hstack(steps), starts[1:-1] - 1, 1)
        return {p: each.reshape(samples[p].shape) for p, each in zip(paths, slopes, strict=True)}
