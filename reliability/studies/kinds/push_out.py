"""Test results evaluated after EN 1990, annex D, and records after EN 1994-1-1, annex B."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from composite_fe.dimensions import base_unit_of
from composite_fe.inputs import FieldError, Input, at_field, offer
from composite_fe.units import Ratio, Unit
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.expression.parser import parse
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.measured import (
    MeasuredValues,
    in_base_unit,
    warn_of_kilonewtons,
)
from reliability.studies.reading.inputs.measured_records import Sources, evaluate_sources
from reliability.studies.reading.inputs.quantities import BaseQuantity, Quantity
from reliability.studies.reading.tables.columns import Columns
from reliability.studies.study import Context, Study
from reliability.variables.fitting import CHARACTERISTIC_FRACTILE, DESIGN_FRACTILE, evaluate_tests
from reliability.variables.formula_fitting import evaluate_formula


class FormulaVariable(Input):
    """A basic variable of the formula. Without a column, it has its `mean` in every test."""

    cov: Ratio = Field(ge=0, lt=1, description="In real structures, from prior knowledge.")
    column: str | None = Field(None, min_length=1, description="By default the variable's name.")
    unit: str | None = Field(None, description="By default the header's, else N, mm or MPa.")
    mean: Quantity | None = Field(None, description="By default that of the tests.")
    nominal: Quantity | None = Field(None, description="What a designer puts into the formula.")


class AnnexD(Input):
    """What is assumed of the tests."""

    distribution: Literal["normal", "lognormal"] | None = Field(
        None, description="By default normal; with a formula lognormal."
    )
    cov: Ratio | None = Field(None, gt=0, lt=1, description="If it is known beforehand.")
    eta: Ratio = Field(1.0, gt=0, description="Conversion factor η_d on the design value.")
    fractile: Ratio = Field(
        CHARACTERISTIC_FRACTILE, gt=0, lt=0.5, description="Of the characteristic value."
    )
    design_fractile: Ratio = Field(
        DESIGN_FRACTILE, ge=1e-12, lt=0.5, description="Of the design value: Φ(−α β)."
    )
    min_cov: Ratio | None = Field(
        None, gt=0, lt=1, description="A floor for an estimated CoV. EN 1990, D.7.1 advises 0.1."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.cov is not None:
            self._forbid("a known `cov`", "min_cov")
        if self.design_fractile > self.fractile:
            raise FieldError("design_fractile", "must not exceed `fractile`")
        return self


class PushOutRecords(AnnexD):
    """Load-slip records of several specimens."""

    records: Sources
    connectors: int = Field(1, ge=1, description="How many shared the measured force.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.connectors > 1 and any(source.connectors > 1 for source in self.records):
            raise FieldError("connectors", "is given in `records` too; remove one")
        self._fill(distribution="normal")
        return self


class PushOut(AnnexD, MeasuredValues):
    """A result for each test."""

    formula: str | None = Field(None, description="A resistance in N and mm, for annex D.8.")
    variables: dict[str, FormulaVariable] | None = Field(
        None, max_length=100, description="Those of the formula, by name."
    )
    constants: dict[str, BaseQuantity] | None = Field(
        None, max_length=100, description="Names in the formula that have one value."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.formula is None:
            self._forbid("no `formula`", "variables", "constants")
            self._fill(distribution="normal")
            return self
        self._forbid("a `formula`, whose scatter the tests estimate", "cov", "min_cov")
        if self.distribution == "normal":
            raise FieldError("distribution", "is lognormal in annex D.8; remove it or `formula`")
        self._fill(distribution="lognormal", variables={})
        self._check_names(self.formula, self.variables or {}, self.constants or {})
        return self

    @staticmethod
    def _check_names(
        formula: str, variables: Mapping[str, object], constants: Mapping[str, object]
    ) -> None:
        with at_field("formula", ProblemError):
            names = parse(formula).names
        for key, given in (("variables", variables), ("constants", constants)):
            for name in (name for name in given if name not in names):
                raise FieldError(f"{key}.{name}", f"is not in `formula`; {offer(name, names)}")
        for name in names:
            if name in variables and name in constants:
                raise FieldError(f"constants.{name}", "is among the `variables` too; remove one")
            if name not in variables and name not in constants:
                raise FieldError(
                    f"variables.{name}", "is missing; give its `cov`, or a value in `constants`"
                )


def _form(written: object) -> str:
    has_records = (
        "records" in written if isinstance(written, Mapping) else hasattr(written, "records")
    )
    return "<records>" if has_records else "<results>"


class PushOutStudy(Study):
    """Characteristic and design values from a table of tests."""

    HEADLINE: ClassVar[dict[str, str]] = {
        **{"characteristic": "N", "design": "N", "gamma": ""},
        **{"annex_b.resistance": "N", "annex_b.slip_capacity": "mm"},
    }

    kind: Literal["push-out"] = "push-out"
    push_out: Annotated[
        Annotated[PushOut, Tag("<results>")] | Annotated[PushOutRecords, Tag("<records>")],
        Discriminator(_form),
    ]

    def check(self, context: Context) -> None:
        # Most faults lie in the table, and evaluating it costs no more than reading it.
        self.run(context)

    def run(self, context: Context) -> dict[str, Any]:
        with blaming("push_out"):
            if isinstance(self.push_out, PushOutRecords):
                return _records(self.push_out, context)
            return _results(self.push_out, context)


def _results(tests: PushOut, context: Context) -> dict[str, Any]:
    columns = _columns(tests, context)
    values, unit = tests.results(columns)
    if unit is None:
        warn_of_kilonewtons(values, columns.file, "unit", context)
    keys = _formula(tests, values, columns) if tests.formula else _series(tests, values)
    context.warn(*keys.pop("warnings"))
    rows = {"row": columns.rows, "label": columns.labels(), "value": values}
    if tests.formula:
        rows["theoretical"] = keys.pop("theoretical")
    return {**keys, "unit": "N" if unit is None else unit, "tests": rows}


def _records(tests: PushOutRecords, context: Context) -> dict[str, Any]:
    options = tests.model_dump(include={"connectors", "distribution", "cov", "min_cov"})
    found = evaluate_sources(tests.records, context, **options)
    try:
        annex_d = _series(tests, np.array([specimen.peak for specimen in found.specimens]))
    except ProblemError:
        # Too few or too alike for annex D, which annex B then has no need of.
        annex_d = {}
    doubts = annex_d.pop("warnings", ())
    if found.annex_b.rule == "annex D":
        context.warn(*doubts)
    return {
        "count": len(found.specimens),
        "annex_b": found.annex_b,
        "annex_d": annex_d or None,
        "mean_law": found.mean_law,
        "specimens": found.specimens,
    }


def _levels(tests: AnnexD) -> dict[str, Any]:
    return tests.model_dump(include={"eta", "fractile", "design_fractile"})


def _series(tests: AnnexD, values: FloatArray) -> dict[str, Any]:
    family = tests.distribution or "normal"
    found = evaluate_tests(values, family, cov=tests.cov, min_cov=tests.min_cov, **_levels(tests))
    return {key: value for key, value in vars(found).items() if key != "predictive"}


def _columns(tests: PushOut, context: Context) -> Columns:
    """A variable that has a `mean` may do without a column."""
    variables = {f"variables.{n}.column": (n, v) for n, v in (tests.variables or {}).items()}
    needed = {k: v.column or n for k, (n, v) in variables.items() if v.column or v.mean is None}
    columns = tests.read({"column": tests.column, **needed}, context)
    for key, (name, variable) in variables.items():
        if key not in needed:
            columns = columns.with_first_of(key, [name]) or columns
        if key not in columns.keys:
            if variable.unit is not None:
                raise FieldError(key, f"{columns.file} has no column {name!r} for its `unit`")
            if variable.cov:
                context.warn(f"{columns.file} has no column {name!r}, so every test has its `mean`")
    return columns


def _formula(tests: PushOut, values: FloatArray, columns: Columns) -> dict[str, Any]:
    variables = tests.variables or {}
    measured: dict[str, Any] = {}
    given: dict[str, dict[str, Any]] = {"mean": {}, "nominal": {}}
    for name, variable in variables.items():
        unit = None
        if (column := f"variables.{name}.column") in columns.keys:
            measured[name], unit = in_base_unit(columns, column, variable.unit)
        for key, by_name in given.items():
            if (quantity := getattr(variable, key)) is not None:
                with at_field(f"variables.{name}.{key}"):
                    if name not in measured and not unit and isinstance(quantity, str):
                        unit = base_unit_of(Unit.of(quantity).name)
                    by_name[name] = Unit(unit or "").convert(quantity)
    evaluation = evaluate_formula(
        values,
        tests.formula or "",
        given["mean"] | measured,
        {name: variable.cov for name, variable in variables.items()},
        means=given["mean"],
        nominal=given["nominal"],
        constants=tests.constants,
        **_levels(tests),
    )
    return asdict(evaluation)


STUDY = PushOutStudy
