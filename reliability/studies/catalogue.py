"""The kinds of study and their views, found by module name."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, cast

from composite_fe.errors import InputError
from composite_fe.inputs import fold, offer
from reliability.studies import kinds
from reliability.studies.study import Study
from reliability.studies.views.plotting import Figure
from reliability.studies.views.presentation import ResultData, View


@cache
def kind_names() -> list[str]:
    """Every `kind` that a study may have."""
    return sorted(fold(module.name) for module in iter_modules(kinds.__path__) if not module.ispkg)


def study_class(kind: object) -> type[Study]:
    """The schema of a kind. Only that kind's modules are imported."""
    return cast(type[Study], import_module(f"{kinds.__name__}.{_module_name(kind)}").STUDY)


def view_of(result: ResultData) -> View:
    """The module that shows a result."""
    name = "sweep.view" if "sweep" in result else f"views.{_module_name(result['kind'])}"
    return cast(View, import_module(f"reliability.studies.{name}"))


def figures_of(result: ResultData) -> dict[str, Figure]:
    """From `figures` of the view or else of its module `plots`. `structure` is the sketch."""
    view: Any = view_of(result)
    plots = view if hasattr(view, "figures") else import_module(f"{view.__name__}.plots")
    return dict(plots.figures(result))


def _module_name(kind: object) -> str:
    names = kind_names()
    if kind is None:
        raise InputError(
            f'kind: is missing; start the study with kind = "…" and choose from {", ".join(names)}'
        )
    if fold(str(kind)) not in names:
        raise InputError(f"kind: {kind!r} is not known; {offer(str(kind), names)}")
    return fold(str(kind)).replace("-", "_")
