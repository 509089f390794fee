"""Resistance models and connector laws that other packages register by entry point."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import create_model

from composite_fe.errors import InputError
from composite_fe.inputs import Input, fold
from composite_fe.units import Ratio
from reliability.studies.reading.reader import file_digest

MODELS = "composite_fe.resistance_models"
LAWS = "composite_fe.connector_laws"


@dataclass(frozen=True)
class Plugin:
    """A loaded entry point. `parameters` validates the arguments of `target`."""

    target: Callable[..., Any]
    parameters: type[Input]
    origin: dict[str, str]


@cache
def plugin_names(group: str) -> list[str]:
    """The names installed in a group. Nothing is imported."""
    return sorted({fold(point.name) for point in entry_points(group=group)})


@cache
def load_plugin(group: str, name: str) -> Plugin:
    """Import one of `plugin_names(group)`."""
    point, *rivals = (p for p in entry_points(group=group) if fold(p.name) == name)
    if rivals:
        places = " and ".join(p.value for p in (point, *rivals))
        raise InputError(f"the plug-in {name} is registered by {places}; uninstall all but one")
    try:
        target = point.load()
        parameters = _parameters_of(target)
    except Exception as error:
        raise InputError(
            f"the plug-in {name} ({point.value}) cannot be loaded: {error!r}; reinstall its package"
        ) from error
    package = f"{point.dist.name} {point.dist.version}" if point.dist else point.module
    return Plugin(target, parameters, {"name": name, "package": package, "sha256": _digest(target)})


def _parameters_of(target: Callable[..., Any]) -> type[Input]:
    """The signature as an input, so that it gets units, ranges, defaults and messages."""
    hints = get_type_hints(
        target.__init__ if inspect.isclass(target) else target, include_extras=True
    )
    fields: dict[str, Any] = {
        name: (hints.get(name, Ratio), ... if given.default is given.empty else given.default)
        for name, given in inspect.signature(target).parameters.items()
    }
    return create_model("Parameters", __base__=Input, **fields)


def _digest(target: Callable[..., Any]) -> str:
    """Of the plug-in's source file: its author edits it without raising the version."""
    source = getattr(inspect.getmodule(target), "__file__", None)
    return (file_digest(Path(source)) if source else None) or ""
