"""The values with which random fields enter a design rule."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from composite_fe.beam import Beam, design_combinations
from composite_fe.beam.interface import DUCTILE_SLIP, Fields, connector_law, sampled_fields
from composite_fe.derived import Derived, agree
from composite_fe.inputs import offer
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.members.beam.member import BeamMember
from reliability.members.beam.paths import CONNECTOR_RESISTANCE, SLIP_CAPACITY, is_load
from reliability.members.beam.scatter.standard import characteristic_concrete
from reliability.members.member import MODEL_UNCERTAINTIES, THETA_E
from reliability.variables import Group, as_distribution
from reliability.variables.fitting import CHARACTERISTIC_FRACTILE
from reliability.variables.group import fractile_of, mean_of
from reliability.variables.sequences import LoadSequence

_RESISTANCES = (
    "fy",
    "fy_web",
    "fy_top",
    "fc",
    "fct",
    "fu",
    "fck",
    "resistance",
    "slip_limit",
    "strain_limit",
)

Values = dict[str, float | FloatArray]


def is_strength(path: str) -> bool:
    """Whether the field's characteristic value is a lower fractile."""
    return path.rpartition(".")[2] in _RESISTANCES


def nominal_values(beam: Beam, every: bool) -> Values:
    """The fields whose value is a nominal one and never a mean, by path.

    These are `every` field under a scatter model, and else what follows from a grade, an action,
    push-out records, or a stud as it is drawn.
    """
    by_action = {load.path for load in beam.applied_loads if load.action is not None}
    tested = (CONNECTOR_RESISTANCE, SLIP_CAPACITY) * bool(beam.value_at("connectors.records"))
    drawn = isinstance(beam.value_at("connectors.stud.fck"), Derived)
    ductile = (SLIP_CAPACITY,) * (drawn and beam.value_at(SLIP_CAPACITY) == DUCTILE_SLIP)
    values = sampled_fields(beam)
    if "slab.fc" in values:
        values["slab.fc"] = characteristic_concrete(beam)
    return {
        path: value
        for path, value in values.items()
        if every
        or path in (*by_action, *tested, *ductile)
        or (is_strength(path) and isinstance(beam.value_at(path), Derived))
    }


def _code_factors(beam: Beam) -> dict[str, float]:
    """The partial factors of EN 1994-1-1 and EN 1990, but for the connectors'."""
    nominal, design = sampled_fields(beam), design_combinations(beam)[0]
    strengths = (path for path in design if not is_load(path) and path != CONNECTOR_RESISTANCE)
    factors = {path: round(float(nominal[path] / design[path]), 9) for path in strengths}
    return factors | {load.path: load.factor for load in beam.applied_loads}


def _default_characteristic(path: str, variable: object) -> float | FloatArray:
    """The 5 % fractile of a resistance, and the mean of anything else."""
    if path in MODEL_UNCERTAINTIES:
        return 1.0
    if isinstance(variable, LoadSequence):
        variable = variable.pulse
    each = variable if isinstance(variable, Group) else as_distribution(variable)
    return fractile_of(each, CHARACTERISTIC_FRACTILE) if is_strength(path) else mean_of(each)


@dataclass(frozen=True)
class DesignValues:
    """Loads are multiplied by their factors, and all else is divided.

    Each load that has a `psi_0` leads in turn, with all loads of its action, while the others are
    reduced (EN 1990, 6.10).
    """

    beam: Beam
    characteristic: Values
    factors: Mapping[str, float]
    psi_0: Mapping[str, float]
    nominal: Values

    @classmethod
    def of(
        cls,
        beam: Beam,
        variables: Mapping[str, object],
        characteristic: Mapping[str, float | FloatArray],
        factors: Mapping[str, float],
        psi_0: Mapping[str, float],
        by_code: bool = False,
    ) -> "DesignValues":
        """Check what is given, and complete it. `by_code` factors the fixed fields too."""
        if not connector_law(beam).has_resistance:
            raise ProblemError(
                "beam.connectors: a calibration needs connectors that have a resistance"
            )
        nominal = nominal_values(beam, by_code)
        of_girder = {*sampled_fields(beam), *MODEL_UNCERTAINTIES}
        coded = {path: factor for path, factor in _code_factors(beam).items() if path in nominal}
        # The web and the top flange follow steel.fy, unless they have a strength of their own.
        own = (p for p in coded if is_load(p) or not _follows(beam, p)) if by_code else ()
        paths = dict.fromkeys([*(path for path in variables if path in of_girder), *own])
        _check_names(
            {*paths, CONNECTOR_RESISTANCE},
            characteristic=characteristic,
            factors=factors,
            psi_0=psi_0,
        )
        _check_factors(factors, psi_0)
        known = {**nominal, **characteristic}
        values: Values = {
            path: known[path] if path in known else _default_characteristic(path, variables[path])
            for path in paths
        }
        if CONNECTOR_RESISTANCE in characteristic or by_code:
            values[CONNECTOR_RESISTANCE] = known[CONNECTOR_RESISTANCE]
        factors = {path: coded[path] for path in paths if path in coded} | dict(factors)
        variable = (x for x in beam.applied_loads if x.psi_0 is not None and x.path in paths)
        psi_0 = {load.path: load.psi_0 or 0.0 for load in variable} | dict(psi_0)
        for path, value in values.items():
            if not is_load(path) and path not in MODEL_UNCERTAINTIES:
                field = BeamMember(beam).field(path)
                values[path] = np.broadcast_to(value, np.shape(field.value))[()]
                if not (field.lower <= np.min(value) and np.max(value) <= field.upper):
                    raise ProblemError(
                        f"random.{path}: its characteristic value, {np.min(value):g}, lies outside "
                        "its physical range; reduce the scatter or give `characteristic`"
                    )
        # The studs' own fields act through P_Rk alone.
        stud = {path: values.pop(path) for path in paths if ".stud." in path}
        if CONNECTOR_RESISTANCE not in values:
            reduced = {p: np.atleast_1d(v / factors.get(p, 1.0)) for p, v in stud.items()}
            fields = Fields(beam, _concrete(values) | reduced)
            values[CONNECTOR_RESISTANCE] = fields.get(CONNECTOR_RESISTANCE)[0]
        return cls(beam, values, factors, psi_0, nominal)

    def combinations(self, gamma_v: float) -> list[Values]:
        """The design values, once for each leading load."""
        factors = {**self.factors, CONNECTOR_RESISTANCE: gamma_v}
        design: Values = {
            path: value * factors.get(path, 1.0) ** (1 if is_load(path) or path == THETA_E else -1)
            for path, value in self.characteristic.items()
        }
        actions = {load.path: load.action or load.path for load in self.beam.applied_loads}
        return [
            design | {p: design[p] * psi for p, psi in self.psi_0.items() if actions[p] != leading}
            for leading in dict.fromkeys(actions[path] for path in self.psi_0) or [""]
        ]

    def of_beam(self, gamma_v: float) -> Values:
        """The first combination, without what is no field of the beam."""
        values = self.combinations(gamma_v)[0]
        return {path: v for path, v in values.items() if path not in MODEL_UNCERTAINTIES}

    def warnings(self) -> list[str]:
        """Where the rule may not be the one that was meant."""
        return [*self._other_p_rk(), *self._other_nominals(), *self._unfactored()]

    def _other_nominals(self) -> list[str]:
        by_stud = (CONNECTOR_RESISTANCE,) * bool(self.beam.value_at("connectors.stud"))
        pairs = (
            (path, float(np.mean(value)), float(np.mean(self.nominal[path])))
            for path, value in self.characteristic.items()
            if path in self.nominal and path not in by_stud
        )
        return [
            f"random.{path}: gives the design rule {taken:.6g} as its characteristic value, in the "
            f"place of the beam's nominal {nominal:.6g}; make the two agree, or use `bias`"
            for path, taken, nominal in pairs
            if not agree(taken, nominal)
        ]

    def _other_p_rk(self) -> list[str]:
        if self.beam.value_at("connectors.stud") is None:
            return []
        taken, fields = self.characteristic[CONNECTOR_RESISTANCE], _concrete(self.characteristic)
        by_stud = float(Fields(self.beam, fields).get(CONNECTOR_RESISTANCE).mean())
        if agree(float(np.mean(taken)), by_stud):
            return []
        return [
            f"P_Rk is {np.mean(taken) / 1e3:.4g} kN by the random variables, but connectors.stud "
            f"gives {by_stud / 1e3:.4g} kN, so the rule is not that of EN 1994-1-1; under a "
            "scatter model the rule keeps the stud's value"
        ]

    def _unfactored(self) -> list[str]:
        return [
            f"{path} is random but has no partial factor, so the design rule takes {value:.4g} as "
            "its design value and γ_V* has to cover its scatter too; give it a `factor`"
            for path, value in self.characteristic.items()
            if is_load(path) and path not in self.factors
        ]


def _concrete(characteristic: Values) -> dict[str, FloatArray]:
    """What a stud takes from the slab: f_ck, which differs from `slab.fc` if that is a mean."""
    return {path: np.atleast_1d(v) for path, v in characteristic.items() if path == "slab.fc"}


def _follows(beam: Beam, path: str) -> bool:
    plate = path in ("steel.fy_web", "steel.fy_top")
    return plate and isinstance(beam.value_at(path), Derived | None)


def _check_names(variables: set[str], **given: Mapping[str, object]) -> None:
    for option, values in given.items():
        for path in values.keys() - variables:
            raise ProblemError(f"{option}: {path} is not random; {offer(path, sorted(variables))}")


def _check_factors(factors: Mapping[str, float], psi_0: Mapping[str, float]) -> None:
    if CONNECTOR_RESISTANCE in factors:
        raise ProblemError(
            f"random.{CONNECTOR_RESISTANCE}.factor: is what the calibration finds; remove it, or "
            "give it as `code_factor` to see the β that it achieves"
        )
    for path, factor in factors.items():
        if not 0 < factor < np.inf:
            raise ProblemError(f"the factor of {path} must be a positive number, not {factor:g}")
    for path, psi in psi_0.items():
        if not (is_load(path) and 0 <= psi <= 1):
            raise ProblemError(f"psi_0 of {path}: applies to a load, and lies between 0 and 1")
