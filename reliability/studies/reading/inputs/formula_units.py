"""The dimensions in a formula for a connector's strength."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from composite_fe.beam.interface import Fields, sampled_fields
from composite_fe.dimensions import FORCE
from reliability.errors import ProblemError
from reliability.expression.terms import Term
from reliability.expression.unit_check import UnitCheck
from reliability.members.beam.member import BeamMember
from reliability.members.beam.resistance_formula import ResistanceFormula, formula_names
from reliability.studies.reading.inputs.blame import blaming
from reliability.variables.group import fractile_of


def check_resistance_formula(
    formula: ResistanceFormula, variables: Mapping[str, tuple[Any, str]]
) -> None:
    """Refuse terms that cannot agree, or give no force. `variables` come with their units.

    Most such formulas are empirical, so that is no reason for a warning here.
    """
    terms = {}
    for name in formula_names(formula.modes):
        if name in formula.further:
            variable, unit = variables[name]
            value = fractile_of(variable, 0.5)
        else:
            value = Fields(formula.beam).get(name)
            unit = (
                BeamMember(formula.beam).field(name).unit
                if name in sampled_fields(formula.beam)
                else ""
            )
        terms[name] = Term.named(name, float(np.mean(value)), unit)
    for text in formula.modes.values():
        with blaming("scatter.resistance"):
            strength = UnitCheck().formula(text, terms, dotted=True)
            if strength.factor is None and strength.dimension != FORCE:
                raise ProblemError(
                    f"`{strength.text}` is in {strength.dimension.unit or 'no unit'}, which is "
                    "another dimension than a force; check the units"
                )
