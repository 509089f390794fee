"""Parts of a result that not every structure has."""

from collections.abc import Callable
from typing import Any

from composite_fe.errors import InputError
from reliability.errors import ProblemError


def where_applicable(**parts: Callable[[], object]) -> dict[str, Any]:
    """Each part, or None with its reason under `not_applicable`."""
    result: dict[str, Any] = dict.fromkeys(parts)
    for name, compute in parts.items():
        try:
            result[name] = compute()
        except (InputError, ProblemError) as error:
            result.setdefault("not_applicable", {})[name] = str(error)
    return result
