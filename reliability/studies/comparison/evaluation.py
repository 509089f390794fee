"""What the computed tests say together."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from scipy import special

from composite_fe.inputs import fold
from composite_fe_shared.messages import listed
from reliability.batches import gathered
from reliability.errors import ProblemError
from reliability.studies.study import Context
from reliability.variables.model_error import (
    CONFIDENCE,
    evaluate_model,
    ratio_statistics,
    ratio_trends,
)

_NAMED = 8
# Outside these, a mean ratio is more likely a wrong unit than a poor model.
_PLAUSIBLE = (0.2, 5.0)


@dataclass(frozen=True)
class Compared:
    """A test beside the model. `status` is "done", or "refused" or "no-answer" with an `error`.

    `match` is None where no mode was observed or computed, or the model lacks the observed one.
    """

    name: str
    row: int
    series: str | None
    excluded: bool
    status: str
    observed: str | None
    error: str | None = None
    measured: float | None = None
    computed: float | None = None
    ratio: float | None = None
    mode: str | None = None
    match: bool | None = None
    inputs: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def agreeing_modes(
    observed: str | None, translations: Mapping[str, Sequence[str]], known: Sequence[str]
) -> Sequence[str] | None:
    """The model's modes that agree with an observed one, or None if nobody has said which do."""
    meanings: dict[str, Sequence[str]] = {mode: [mode] for mode in known}
    meanings |= {fold(text): [fold(m) for m in modes] for text, modes in translations.items()}
    return meanings.get(fold(observed)) if observed else ()


def statistics(
    tests: Sequence[Compared], min_cov: float | None, context: Context
) -> dict[str, Any]:
    """The result keys on the ratios. At least one test has been computed and is not excluded."""
    used = [test for test in tests if test.ratio is not None and not test.excluded]
    ratios = [test.ratio or 0.0 for test in used]
    ratio = ratio_statistics(ratios)
    if not _PLAUSIBLE[0] < ratio.mean < _PLAUSIBLE[1]:
        context.warn(
            f"the tests reach {ratio.mean:.3g} times the computed values; check the unit of "
            "`measured`. Without one it is in N and mm, or a load factor beside a load factor"
        )
    inputs = _distinct_inputs(used) | {"computed": [abs(test.computed or 0.0) for test in used]}
    _warn_of_series(used, context)
    return {
        "ratio": ratio,
        "confidence": CONFIDENCE,
        "model_uncertainty": _model_uncertainty(used, min_cov, context),
        "modes": _matches(used),
        "series": [_series(name, tests) for name in _series_names(tests)],
        "trends": {name: asdict(trend) for name, trend in ratio_trends(ratios, inputs).items()},
    }


def _distinct_inputs(used: Sequence[Compared]) -> dict[str, list[float]]:
    """Those that most tests have. Of equal ones, such as mirrored bars, only the first."""
    names: dict[tuple[float | None, ...], str] = {}
    for name in dict.fromkeys(name for test in used for name in test.inputs):
        values = tuple(test.inputs.get(name) for test in used)
        if 2 * values.count(None) < len(values):
            names.setdefault(values, name)
    return {name: [test.inputs.get(name, math.nan) for test in used] for name in names.values()}


def _model_uncertainty(
    used: Sequence[Compared], min_cov: float | None, context: Context
) -> dict[str, Any] | None:
    measured, computed = np.abs(np.array([(t.measured, t.computed) for t in used], float)).T
    try:
        error = evaluate_model(measured, computed, min_cov=min_cov)
    except ProblemError:
        context.warn("a model uncertainty takes at least three tests whose ratios differ")
        return None
    context.warn(*(w for w in error.warnings if "prior knowledge" not in w))
    fit, keys = error.predictive, ("b", "cov_error", "k_n", "k_dn", "characteristic", "design")
    return {
        "distribution": "lognormal",
        "count": fit.count,
        "median": math.exp(fit.centre),
        "log_std": fit.scatter,
        "mean": fit.mean,
        "cov": fit.std / fit.mean,
        **{key: getattr(error, key) for key in keys},
    }


def _matches(tests: Sequence[Compared]) -> dict[str, int]:
    return {
        "observed": sum(test.observed is not None for test in tests),
        "comparable": sum(test.match is not None for test in tests),
        "matched": sum(bool(test.match) for test in tests),
    }


def _series_names(tests: Sequence[Compared]) -> list[str]:
    return list(dict.fromkeys(test.series for test in tests if test.series and test.ratio))


def _series(name: str, tests: Sequence[Compared]) -> dict[str, Any]:
    """A series is described by the tests that count, or by all if none does."""
    members = [test for test in tests if test.series == name and test.ratio]
    used = [test for test in members if not test.excluded]
    ratio = ratio_statistics([test.ratio or 0.0 for test in used or members])
    return {"name": name, "excluded": not used, "ratio": ratio, "modes": _matches(used or members)}


def _warn_of_series(used: Sequence[Compared], context: Context) -> None:
    """A one-way analysis of variance on the logarithms."""
    groups = [np.log([t.ratio or 0.0 for t in used if t.series == s]) for s in _series_names(used)]
    count = sum(map(len, groups))
    if not 1 < len(groups) < count:
        return
    within, total = sum(g.var() * len(g) for g in groups), np.concatenate(groups).var() * count
    freedom = ((count - len(groups)) / 2, (len(groups) - 1) / 2)
    if total and special.betainc(*freedom, min(within / total, 1.0)) < 1 - CONFIDENCE:
        context.warn(
            f"the {len(groups)} series differ by more than their own scatter explains (F test at "
            "5 %), so the tests are not independent, and the mean is less certain than its interval"
        )


def gather_warnings(tests: Sequence[Compared], key: str, context: Context) -> None:
    """Name the tests without a ratio, and give one of each kind of the warnings on `key`."""
    # Tests go beyond the limits of the design rule on purpose.
    beside_the_point = () if key.startswith(("plastic", "en1994")) else ("Plastic rule:",)
    if failed := [test for test in tests if test.error]:
        named = listed([test.name for test in failed], _NAMED)
        context.warn(
            f"{len(failed)} of {len(tests)} tests could not be computed and are missing from the "
            f"statistics: {named}. `not_computed` has each cause"
        )
    own = [
        (test.name, warning)
        for test in tests
        for warning in test.warnings
        if warning not in context.warnings and not warning.startswith(beside_the_point)
    ]
    context.warn(*gathered(own, "tests"))
