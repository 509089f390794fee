"""Inputs that take their numbers from a laboratory's table."""

from typing import Literal

from pydantic import Field

from composite_fe.dimensions import base_unit_of
from composite_fe.units import Ratio
from reliability.arrays import FloatArray
from reliability.studies.reading.tables.columns import Columns
from reliability.studies.reading.tables.table import DataFile
from reliability.studies.study import Context
from reliability.variables.fitting import doubts_of_scatter, fit_tests
from reliability.variables.predictive import Predictive

# Below this, bare numbers are probably in kN.
_LEAST_FORCE = 2000.0
_LARGEST_RATIO = 10.0
GROUP_FROM_TESTS = (
    "the connectors share the uncertain scatter of their tests through a correlation that is "
    "matched at β = 3.8; it errs on the safe side below that and on the unsafe side above. With "
    "`cov` from prior knowledge the model is exact"
)


def in_base_unit(columns: Columns, key: str, unit: str | None) -> tuple[FloatArray, str | None]:
    """A column in N and mm, and that unit. It is None for bare numbers of no stated unit."""
    stated = columns.unit(key, unit)
    base = None if stated is None else base_unit_of(stated)
    return columns.numbers(key, unit, base), base


def warn_of_kilonewtons(forces: FloatArray, file: str, key: str, context: Context) -> None:
    """For forces of no stated unit."""
    if forces.max() < _LEAST_FORCE:
        may_be_ratios = key == "unit" and forces.max() < _LARGEST_RATIO
        context.warn(
            f'{file}: forces of up to {forces.max():g} are read as N; for kN give {key} = "kN"'
            + (', and for a ratio unit = ""' if may_be_ratios else "")
        )


class MeasuredValues(DataFile):
    """One column of test results."""

    column: str = Field(min_length=1, description="Its name in the header.")
    unit: str | None = Field(
        None,
        description="By default the header's, else N, mm or MPa. An empty text is for a ratio.",
    )
    connectors: int = Field(1, ge=1, description="How many shared each result.")
    min_cov: Ratio | None = Field(None, gt=0, lt=1, description="Floor for an estimated CoV.")

    def results(self, columns: Columns, unit: str | None = None) -> tuple[FloatArray, str | None]:
        """Those of one connector, in `unit` or else in N and mm, and their unit if it is known."""
        if unit is None:
            values, unit = in_base_unit(columns, "column", self.unit)
        else:
            values = columns.numbers("column", self.unit, unit)
        columns.require("column", values > 0, "a positive number")
        columns.warn_of_totals(values)
        return values / self.connectors, unit

    def stated_unit(self, context: Context) -> str | None:
        """The unit in N and mm of the results, if the study or the file states one."""
        return self.results(self.read({"column": self.column}, context))[1]

    def predictive(
        self,
        family: Literal["normal", "lognormal"],
        cov: float | None,
        unit: str | None,
        context: Context,
    ) -> Predictive:
        """That of a further specimen, in `unit` or else in N and mm. Raises FieldError."""
        if cov is not None:
            self._forbid("a known `cov`", "min_cov")
        columns = self.read({"column": self.column}, context)
        values, _ = self.results(columns, unit)
        if unit == "N" and columns.unit("column", self.unit) is None:
            warn_of_kilonewtons(values, columns.file, "unit", context)
        fit = fit_tests(values, family, cov=cov, min_cov=self.min_cov)
        context.warn(*(f"{columns.file}: {doubt}" for doubt in doubts_of_scatter(fit, values)))
        return fit
