"""Computing the points of a sweep, here or on a cluster."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from composite_fe.errors import ConvergenceError, InputError
from reliability.batches import as_finished
from reliability.errors import NoAnswerError, ProblemError
from reliability.studies.paths import dotted, leaves
from reliability.studies.reading.reader import file_digest
from reliability.studies.single import run_single
from reliability.studies.study import Context
from reliability.studies.sweep.plan import Point

_NOT_TABULATED = ("format", "version", "kind", "units", "warnings", "provenance", "study")


@dataclass(frozen=True)
class Outcome:
    """`status` is "done", or else "refused" or "no-answer" with an `error`.

    `results` are the single values by dotted key, with each interval as `low` and `high`.
    """

    status: str
    error: str | None = None
    results: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    whole_result: dict[str, Any] | None = None

    def record(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("status", "error", "results", "warnings")}


def outcomes(points: Mapping[str, Point], context: Context) -> Iterator[tuple[str, Outcome]]:
    """Each key with its outcome, in the order in which they finish."""
    if context.executor is None:
        return as_finished(partial(evaluate, context=context), points, None)
    # A point takes one of a worker's threads, so by default it keeps to one core.
    remote = Context(context.folder.resolve(), workers=context.workers or 1)
    lost = Outcome("no-answer", error="the workers that tried this point died")
    return as_finished(partial(evaluate, context=remote), points, context.executor, lost)


def evaluate(point: Point, context: Context) -> Outcome:
    """Whatever goes wrong at one point must not cost the others."""
    try:
        for name, digest in point.sources["files"].items():
            if file_digest(context.folder / name) != digest:
                raise InputError(
                    f"{context.folder / name}: has changed since the sweep began, or is missing; "
                    "on a cluster every worker needs it at this path"
                )
        result = run_single(point.study, replace(context, warnings=[], checkpoint=None))
        return Outcome("done", None, _single_values(result), result["warnings"], result)
    except (InputError, ProblemError) as error:
        return Outcome("refused", error=str(error))
    except (ConvergenceError, NoAnswerError) as error:
        return Outcome("no-answer", error=str(error))
    except Exception as error:
        return Outcome("no-answer", error=f"internal error: {error!r}")


def _single_values(result: Mapping[str, Any]) -> dict[str, Any]:
    values = {}
    for path, value in leaves({k: v for k, v in result.items() if k not in _NOT_TABULATED}):
        if any(isinstance(key, int) for key in path):
            continue
        if not isinstance(value, list):
            values[dotted(path)] = value
        elif "interval" in dotted(path) and len(value) == 2:
            values[f"{dotted(path)}.low"], values[f"{dotted(path)}.high"] = value
    return values
