"""A result as people see it: its view, run with the units and labels that were asked for."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from reliability.studies.catalogue import figures_of, view_of
from reliability.studies.paths import dotted, leaves, value_at
from reliability.studies.reading.field_units import STRUCTURES
from reliability.studies.views import headings
from reliability.studies.views.notation import user_label
from reliability.studies.views.plotting import finish, house_style
from reliability.studies.views.preferences import Preferences, preferring
from reliability.studies.views.presentation import ResultData, Table, View
from reliability.studies.views.quantities import names_part_of

if TYPE_CHECKING:
    from reliability.studies.views.paper import PaperFigure


@dataclass(frozen=True)
class Shown:
    """`units` is "si" or "us", or None for what the study asks for."""

    result: ResultData
    units: str | None = None

    @contextmanager
    def view(self) -> Iterator[View]:
        """The result's view, with the preferences in force."""
        study = self.result["study"]
        display = study.get("display") or {}
        named = [("constants",), ("safety_elements", "variables"), ("push_out", "variables")]
        named.append(("push_out", "constants"))
        named += [] if any(map(study.get, STRUCTURES)) else [("random",)]
        given = {**(value_at(study, ("sweep", "labels")) or {}), **display.get("labels", {})}
        chosen = Preferences(
            american=(self.units or display.get("units")) == "us",
            labels=_load_names(study) | {path: user_label(text) for path, text in given.items()},
            own_names=frozenset(name for path in named for name in value_at(study, path) or ()),
        )
        with preferring(chosen):
            yield view_of(self.result)

    def summary(self) -> list[Table]:
        with self.view() as view:
            return view.summary(self.result)

    def data_tables(self) -> dict[str, Table]:
        """What the CSV files hold."""
        with self.view() as view:
            tables = {stem: headings.as_data(t) for stem, t in view.tables(self.result).items()}
            return tables or {"summary": headings.without_notation(self.summary()[0])}

    def readable_tables(self) -> dict[str, Table]:
        """The same for the report and LaTeX, unless the view has `readable_tables` of its own."""
        with self.view() as view:
            if hasattr(view, "readable_tables"):
                return cast(dict[str, Table], view.readable_tables(self.result))
            return {stem: headings.readable(t) for stem, t in view.tables(self.result).items()}

    def figures(self) -> "dict[str, PaperFigure]":
        with self.view(), house_style():
            figures = figures_of(self.result)
            for figure in figures.values():
                finish(figure)
        return cast("dict[str, PaperFigure]", figures)


def unused_labels(result: ResultData) -> list[str]:
    """A warning for each of the study's labels that names nothing."""
    labels = value_at(result, ("study", "display", "labels")) or ()
    paths = {dotted(path) for path, _ in leaves(result) if "display" not in path} if labels else ()
    return [
        f"display.labels: `{given}` has no effect; name a variable, a field or a key of the result"
        for given in labels
        if not names_part_of(given, paths)
    ]


def _load_names(study: ResultData) -> dict[str, str]:
    """A load is named after its action, if no other load has the same."""
    actions = [load.get("action") for load in value_at(study, ("beam", "loads")) or ()]
    return {
        f"loads.{index}": f"{action.partition('-')[0].capitalize()} load"
        for index, action in enumerate(actions)
        if action and actions.count(action) == 1
    }
