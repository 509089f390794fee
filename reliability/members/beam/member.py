"""Models of a beam's resistance, as load factors with their model uncertainty."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar, Self

import numpy as np

from composite_fe.beam import Beam, UltimateLoads
from composite_fe.beam.interface import (
    PEAK_LOAD,
    Request,
    approximations,
    connector_law,
    field_range,
    mesh_warnings,
    solve_request,
)
from composite_fe.errors import ConvergenceError
from composite_fe.inputs import offer
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.members.beam.resistance_formula import ResistanceFormula
from reliability.members.member import MODEL_UNCERTAINTIES, THETA_E, THETA_R, MemberField, Samples
from reliability.variables import Group

# The load factors, and their derivatives by path if they were asked for.
Solution = tuple[FloatArray, dict[str, FloatArray]]

# A field that must be positive is held at this share of its value.
_LEAST_SHARE = 1e-3
# Stands for the load factor of a sample that meets no limit.
ENDLESS_FACTOR = 1e12
# Of connectors that outlast their tabulated curve.
_NOTABLE_SHARE = 0.01


@dataclass(frozen=True)
class GirderMember(ABC):
    """A model of `beam` that fails when θ_R R < θ_E E, so every load acts θ_E / θ_R times.

    With a `formula` the connectors' strengths follow from the samples. It has to carry
    `load_factor` times its loads.
    """

    beam: Beam
    _: KW_ONLY
    formula: ResistanceFormula | None = None
    load_factor: float = 1.0
    # Which of the beam's approximations stands in for the beam model, if any.
    _approximation: int | None = None
    # The plastic limit state has none: it is so cheap that the blind search may look for them.
    has_modes: ClassVar[bool] = False

    @abstractmethod
    def _solve(self, samples: Samples, gradient: bool) -> Solution:
        """Without model uncertainty. NaN stands for a load path that was lost."""

    def field(self, path: str) -> MemberField:
        """The field at a dotted path such as "steel.fy", or a model uncertainty."""
        if path in MODEL_UNCERTAINTIES:
            return MemberField(1.0, "", _LEAST_SHARE)
        if self.formula is not None and path in self.formula.further:
            field = self.formula.field(path)
            brittle = connector_law(self.beam).brittle
            return replace(field, in_series=brittle and np.ndim(field.value) > 0)
        if path.startswith("model"):
            raise ProblemError(f"{path} is not known; {offer(path, MODEL_UNCERTAINTIES)}")
        value, unit, lower, upper, positive = field_range(self.beam, path)
        least = _LEAST_SHARE * float(np.min(value)) if positive else lower
        return MemberField(
            value, unit, least, upper, path == connector_law(self.beam).rupture_field
        )

    def _survey(self, samples: Samples) -> UltimateLoads:
        """As `_solve`, with the utilisation of each failure mode."""
        raise NotImplementedError

    def utilisation(self, samples: Samples) -> FloatArray:
        """By sample and failure mode, the share of its limit that is used at the load factor."""
        own = self._loaded(self.formula.beam_samples(samples) if self.formula else samples)[0]
        solved = self._survey(own)
        return np.column_stack([*(solved.utilisation or {}).values(), solved.mode == PEAK_LOAD])

    def lower_bound(self) -> Self | None:
        """The peak past a rupture is never below the first rupture."""
        stops = self.beam.after_rupture == "stop" or not self.has_modes
        if stops:
            return None
        bound = replace(self, beam=_stopping(self.beam), _approximation=None)
        cheaper = bound._approximations() if self._approximation is not None else []
        return cheaper[0][0] if cheaper else bound

    def _approximations(self) -> list[tuple[Self, float]]:
        """As those of a limit state."""
        found = approximations(self.beam) if self.has_modes and self._approximation is None else ()
        return [(replace(self, _approximation=i), each.cost) for i, each in enumerate(found)]

    def scaling(self) -> tuple[Mapping[str, int], float]:
        """The model uncertainties only scale the load factor, unless some load is constant."""
        return {} if self.constant_loads() else {THETA_R: 1, THETA_E: -1}, self.load_factor

    def constant_loads(self) -> dict[str, float]:
        """The loads that the load factor leaves alone, by path."""
        return {load.path: load.nominal for load in self.beam.applied_loads if load.constant}

    def solve(self, samples: Samples, gradient: bool = False) -> Solution:
        """The load factor of each sample and, if asked, its derivatives, shaped like `samples`."""
        if self.formula is None:
            return self._with_uncertainty(samples, gradient)
        factors, slopes = self._with_uncertainty(self.formula.beam_samples(samples), gradient)
        return factors, self.formula.slopes(samples, slopes) if gradient else {}

    def _loaded(self, samples: Samples) -> tuple[dict[str, FloatArray], FloatArray, list[str]]:
        """The beam's own samples, θ_E / θ_R, and the constant loads that it was applied to."""
        own = dict(samples)
        ones = np.ones(max(map(len, own.values()), default=1))
        ratio = own.pop(THETA_E, ones) / own.pop(THETA_R, ones)
        constant = self.constant_loads() if len(own) < len(samples) else {}
        own |= {path: own.get(path, value) * ratio for path, value in constant.items()}
        return own, ratio, list(constant)

    def _with_uncertainty(self, samples: Samples, gradient: bool) -> Solution:
        own, ratio, constant = self._loaded(samples)
        factors, slopes = self._solve(own, gradient)
        factors = _converged(factors) / ratio
        if not gradient:
            return factors, {}
        by_log_ratio = sum((slopes[path] * own[path] / ratio for path in constant), -factors)
        slopes = {p: each if p in constant else (each.T / ratio).T for p, each in slopes.items()}
        for path, sign in ((THETA_R, -1), (THETA_E, 1)):
            slopes[path] = sign * by_log_ratio / samples.get(path, 1.0)
        return factors, {path: slopes[path] for path in samples}

    def margin(self, samples: Samples) -> FloatArray:
        """The ultimate load factor less `load_factor`."""
        return self.solve(samples)[0] - self.load_factor

    def margin_gradient(self, samples: Samples) -> Solution:
        """The margin and its derivatives, shaped like `samples`."""
        factors, slopes = self.solve(samples, gradient=True)
        return factors - self.load_factor, slopes


@dataclass(frozen=True)
class BeamMember(GirderMember):
    """The beam model as a `Member`: it fails when its ultimate load factor is below 1.

    Args:
        beam: The girder. Its numeric fields and the two model uncertainties can be random.
        workers: Caps the cores; by default all.
    """

    workers: int | None = None
    has_modes = True

    def _loads(self, samples: Samples, **asked: Any) -> UltimateLoads:
        request = Request(self.workers, approximation=self._approximation, **asked)
        return solve_request(self.beam, samples, request)[0]

    def _survey(self, samples: Samples) -> UltimateLoads:
        return self._loads(samples, utilisation=True)

    def _solve(self, samples: Samples, gradient: bool) -> Solution:
        solved = self._loads(samples, gradient=gradient)
        return solved.load_factor, solved.gradient or {}


@lru_cache(maxsize=8)
def _stopping(beam: Beam) -> Beam:
    return beam.replaced({"after_rupture": "stop"})


def _converged(load_factors: FloatArray) -> FloatArray:
    if lost := int(np.isnan(load_factors).sum()):
        raise ConvergenceError(
            f"the load path of {lost} of {len(load_factors)} sampled beams could not be followed, "
            "so they count neither as safe nor as failed. Try another `refinement`, some "
            "`hardening`, or less scatter"
        )
    return np.minimum(load_factors, ENDLESS_FACTOR)


def model_warnings(beam: Beam, variables: Mapping[str, object]) -> list[str]:
    """What casts doubt on the beam model's ultimate loads, however they are sampled."""
    warnings, limits = mesh_warnings(beam), variables.get("connectors.slip_limit")
    if isinstance(limits, Group) and beam.connectors and beam.connectors.curve:
        end = beam.connectors.curve[-1][0]
        share = float(np.mean([each.sf(end) for each in limits.distributions]))
        # The mean law of records ends with the tests, and cannot be extended.
        if share > _NOTABLE_SHARE and beam.connectors.records is None:
            warnings.append(
                f"connectors.slip_limit: {share:.0%} of its values lie past the end of `curve` at "
                f"{end:g} mm, where a connector is taken to keep its last force; extend the curve, "
                "or bound the variable with `upper`"
            )
    return warnings
