"""The connectors' rupture limits, integrated out of a beam that fails at the first rupture.

A limit acts only by ending the path. Given all else, the connectors survive their slips with the
probability exp(−H), where H sums their hazards −ln(1 − F). So one variable, the value of H at which
the first one breaks, stands exactly for all their limits, and dozens of ways to fail become one.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, special

from composite_fe.beam import UltimateLoads
from composite_fe.beam.interface import Request, WeakestLink, connector_law, solve_request
from reliability.arrays import FloatArray
from reliability.members.beam.member import BeamMember, GirderMember, Solution
from reliability.members.member import MemberField, Samples
from reliability.variables import Group, Normal
from reliability.variables.vector import Correlations

# One connector's own standard normal. Between these points ln H is straight to 3e-4.
_OWN = np.linspace(-10.0, 8.0, 361)
_LOG_HAZARD = np.log(-special.log_ndtr(-_OWN))
_NORMALS = np.linspace(-14.0, 14.0, 2801)
# The stand-ins are held here, where no probability is left to matter.
_REACH = -9.0, 7.5
_STEP = 0.1  # of the common part, wide enough for the solver's noise
COMMON = ".common"


@dataclass(frozen=True)
class FirstRuptureMember(GirderMember):
    """The beam model, with standard normal variables in the place of the limits at `path`.

    `path` itself ranks the first rupture among those of like beams, and `path` + ".common" is what
    correlated limits share. A connector's limit is its median times `shares` at `_NORMALS`.
    """

    path: str
    medians: FloatArray
    shares: FloatArray
    correlation: float
    workers: int | None = None
    has_modes = True

    def variables(self) -> dict[str, Normal]:
        """What stands for the group of limits."""
        names = (self.path, self.path + COMMON)[: 2 if self.correlation else 1]
        return dict.fromkeys(names, Normal(0.0, 1.0))

    def field(self, path: str) -> MemberField:
        """A field of the beam, or one of the stand-ins."""
        return MemberField(0.0, "") if path in self.variables() else super().field(path)

    def _loads(self, samples: Samples, **asked: Any) -> tuple[UltimateLoads, FloatArray]:
        others = dict(samples)
        rank, common = others[self.path], others.pop(self.path + COMMON, np.zeros(1))
        rank, common = np.clip(rank, *_REACH), np.clip(common, *_REACH)
        others[self.path] = np.broadcast_to(self.medians, (len(rank), len(self.medians)))
        normals = self.correlation**0.5 * common[:, None] + (1 - self.correlation) ** 0.5 * _OWN
        shares = np.interp(normals, _NORMALS, self.shares)
        tables = np.stack(np.broadcast_arrays(shares, _LOG_HAZARD), axis=1)
        link = WeakestLink(np.log(-special.log_ndtr(-rank)), tables)
        request = Request(self.workers, link=link, approximation=self._approximation, **asked)
        return solve_request(self.beam, others, request)

    def _survey(self, samples: Samples) -> UltimateLoads:
        return self._loads(samples, utilisation=True)[0]

    def _solve(self, samples: Samples, gradient: bool) -> Solution:
        solved, by_log_hazard = self._loads(samples, gradient=gradient)
        factors, slopes, shared = solved.load_factor, solved.gradient or {}, self.path + COMMON
        if gradient:
            log_survival = special.log_ndtr(-(rank := np.clip(samples[self.path], *_REACH)))
            hazard_rate = np.exp(-(rank**2) / 2 - log_survival) / np.sqrt(2 * np.pi)
            slopes[self.path] = by_log_hazard * hazard_rate / -log_survival
        if gradient and shared in samples and not by_log_hazard.any():  # nothing ruptures
            slopes[shared] = np.zeros(len(rank))
        elif gradient and shared in samples:
            twice = {path: np.concatenate([values] * 2) for path, values in samples.items()}
            twice[shared] = np.concatenate([samples[shared] - _STEP, samples[shared] + _STEP])
            below, above = self._solve(twice, gradient=False)[0].reshape(2, -1)
            slopes[shared] = (above - below) / (2 * _STEP)
        return factors, slopes

    def limits_at(self, point: Samples, load_factor: float) -> tuple[FloatArray, FloatArray]:
        """The limits behind one point's stand-ins, and 1 for the connector that ruptures, else 0.

        That one has the limit at which it ruptures at `load_factor`, and the others their median.
        """
        others, plain = dict(point), BeamMember(self.beam, 1, formula=self.formula)
        common = self.correlation**0.5 * others.pop(self.path + COMMON, np.zeros(1)).item()

        def all_at(normal: float) -> Samples:
            return others | {
                self.path: self.medians[None] * np.interp(normal, _NORMALS, self.shares)
            }

        def excess(normal: float) -> float:
            return float(plain.solve(all_at(normal))[0].item() - load_factor)

        limits, ruptures = all_at(common)[self.path][0], np.zeros(len(self.medians))
        if excess(_OWN[0]) < 0 < excess(_OWN[-1]):
            found = all_at(optimize.brentq(excess, _OWN[0], _OWN[-1], xtol=5e-3))
            first = np.argmax(plain.solve(found, gradient=True)[1][self.path])
            limits[first], ruptures[first] = found[self.path][0, first], 1.0
        return limits, ruptures


def first_rupture_member(
    plain: BeamMember, variables: Mapping[str, object], correlations: Correlations
) -> FirstRuptureMember | None:
    """None unless the limits are random, differ only in scale, and depend on nothing else."""
    beam, path = plain.beam, connector_law(plain.beam).rupture_field
    group = variables.get(path)
    tied = any(path in pair and rho for pair, rho in correlations.items())
    if beam.after_rupture != "stop" or not isinstance(group, Group) or tied or len(group) < 2:
        return None
    if group.positions is not None:
        return None
    correlation = group.normal_correlation()
    distinct = {id(entry): entry for entry in group.distributions}
    values = {key: entry.from_standard(_NORMALS) for key, entry in distinct.items()}
    medians = {key: float(row[len(row) // 2]) for key, row in values.items()}
    lower = plain.field(path).lower
    if correlation > 1 - 1e-9 or min(medians.values()) <= lower:
        return None
    shares = [values[key] / medians[key] for key in distinct]
    if not all(np.allclose(row, shares[0], rtol=1e-6, atol=1e-9) for row in shares):
        return None
    held = np.clip(shares[0], lower / min(medians.values()), 1e12)
    each = np.array([medians[id(entry)] for entry in group.distributions])
    return FirstRuptureMember(
        beam, path, each, held, correlation, plain.workers, formula=plain.formula
    )
