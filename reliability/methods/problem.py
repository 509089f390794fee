"""A limit state as a function of independent standard normals u. Every method works on this."""

import copy
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from reliability.arrays import FloatArray
from reliability.errors import NoAnswerError, ProblemError
from reliability.limit_state import LimitState
from reliability.methods.used_variables import used_variables
from reliability.variables import RandomVector

Variables = RandomVector | Mapping[str, object]

# In standard deviations. Wide enough for a solver's noise; central differences err by its square.
DIFFERENCE_STEP = 1e-3
_TINY = 5e-324
_SOLVER_FAILURES = RuntimeError, ArithmeticError, ValueError


class Effort(NamedTuple):
    """How many evaluations a step may take. More find rarer ways to fail, and cost their time."""

    probes: int  # of a search for further design points
    followed: int  # failing probes from which it may start
    population: int  # of the search for blind spots
    pilot: int  # samples of a pilot, or in a level of the first run of subset simulation
    first: int  # final samples before the first look at their precision
    most: int  # final samples


_FREE = Effort(1024, 256, 1000, 4000, 4000, 10**7)
_COSTLY = Effort(256, 48, 200, 1000, 2000, 10**6)


@dataclass
class Account:
    """What evaluations took and met: samples `held` at bounds, and points that are `undefined`."""

    counts: Counter[str] = field(default_factory=Counter)
    held: Counter[str] = field(default_factory=Counter)
    undefined: list[FloatArray] = field(default_factory=list)

    def add(self, other: "Account") -> None:
        self.counts.update(other.counts)
        self.held.update(other.held)
        self.undefined = sorted([*self.undefined, *other.undefined], key=np.linalg.norm)[:20]


class StandardProblem:
    """G(u) = sign · (g(x(u)) − threshold). It counts evaluations and samples held at bounds."""

    def __init__(self, limit_state: Any, variables: Variables) -> None:
        if not isinstance(limit_state, LimitState):
            limit_state = LimitState(limit_state)
        self.limit_state: LimitState = limit_state
        self.declared = (
            variables if isinstance(variables, RandomVector) else RandomVector(variables)
        )
        self.variables = used_variables(limit_state, self.declared)
        self.dimension = self.variables.dimension
        self.threshold, self.sign = 0.0, 1.0
        self.account = Account()  # shared with the copies made by `shifted` and `negated`
        self.has_modes, self.has_bound = limit_state._has_modes, limit_state._has_bound
        self.effort = _COSTLY if limit_state._tape is None else _FREE
        self._asks_defined = False
        self._tape = limit_state._tape
        if self._tape is not None:
            columns = {name: i for i, name in enumerate(self.variables.names)}
            self._inputs = [(columns.get(name), name) for name in self._tape.names]
            place = {name: i for i, name in enumerate(self._tape.names)}
            self._places = [place[name] for name in self.variables.names]

    @property
    def evaluations(self) -> int:
        return self.account.counts["evaluations"]

    @property
    def is_expression(self) -> bool:
        """Whether evaluations are nearly free and derivatives exact."""
        return self._tape is not None

    def _with(self, **changes: Any) -> Self:
        other = copy.copy(self)
        vars(other).update(changes)
        return other

    def shifted(self, threshold: float) -> Self:
        """The problem that fails where G is below `threshold`."""
        return self._with(threshold=self.threshold + self.sign * threshold)

    def negated(self) -> Self:
        """The problem with safe and failed exchanged."""
        return self._with(sign=-self.sign)

    def branches(self) -> Iterator[Self]:
        """The problems in which an expression always takes one alternative of a min or max."""
        for tape in () if self._tape is None else self._tape.branches():
            limit_state = copy.copy(self.limit_state)
            limit_state._tape = tape
            yield self._with(limit_state=limit_state, _tape=tape)

    def lower_bound(self) -> Self:
        """A cheaper problem that fails wherever this one does, if it `has_bound`."""
        return self._with(limit_state=self.limit_state._restricted(to_bound=True), has_bound=False)

    def approximations(self) -> list[tuple[Self, float]]:
        """Cheaper problems that are nearly this one, with their share of its cost."""
        found = self.limit_state._approximations()
        return [(self._with(limit_state=each), cost) for each, cost in found]

    def detached(self) -> Self:
        """A copy that counts for itself, for work that may run elsewhere."""
        return self._with(account=Account())

    def undefined_event(self) -> Self:
        """The problem that fails where this one has no value."""
        return self._with(
            account=Account(),
            _asks_defined=True,
            _tape=None,
            has_modes=False,
            has_bound=False,
            sign=1.0,
        )

    def direction(self, normals: Mapping[str, Any]) -> FloatArray:
        """The unit vector u towards correlated normals by name. Groups may have another size."""
        z = np.zeros(len(self.variables.names))
        for name, own in self.variables.split(z).items():
            given = np.atleast_1d(normals.get(name, 0.0))
            ours, theirs = (np.linspace(0, 1, size) for size in (own.size, given.size))
            own[...] = np.interp(ours, theirs, given).reshape(own.shape)
        u = self.variables.dependence.decorrelate(z)
        return u / (np.linalg.norm(u) or 1.0)

    def hold(self, x: FloatArray) -> dict[str, int]:
        """Move `x` into the physical range, in place, and count the rows changed by name."""
        counts = {}
        columns = self.variables.split(x) if self.limit_state._bounds else {}
        for name, (lower, upper) in self.limit_state._bounds.items():
            if (values := columns.get(name)) is not None:
                outside = (values < lower) | (values > upper)
                if outside.any():
                    counts[name] = int(outside.reshape(len(x), -1).any(axis=1).sum())
                    np.clip(values, lower, upper, out=values)
        return counts

    def _evaluate(self, x: FloatArray, ceiling: float = math.inf) -> FloatArray:
        limit_state, values = self.limit_state, self.variables.split(x)
        self.account.counts["evaluations"] += limit_state._solves(values) or len(x)
        if ceiling < math.inf and self.sign > 0:
            limit_state = limit_state._restricted(ceiling=ceiling + self.threshold)
        return self._as_margin(limit_state(values), len(x))

    def _as_margin(self, values: FloatArray, count: int) -> FloatArray:
        if values.shape not in ((count,), (count, 1)):
            raise ProblemError(
                f"limit_state: the function returns the shape {values.shape} for {count} samples; "
                "it must return one value for each"
            )
        if self._asks_defined:
            return np.where(np.isnan(values.reshape(count)), -1.0, 1.0)
        margin = values.reshape(count) - self.threshold
        # Zero is safe, so it belongs to the event of a negated problem.
        return margin if self.sign > 0 else np.where(margin == 0, -_TINY, -margin)

    def values(self, u: FloatArray, ceiling: float = math.inf) -> FloatArray:
        """G at samples that enter a result, exact below `ceiling`; infinite where undefined."""
        x = self.variables.from_standard(u)
        self.account.held.update(self.hold(x))
        values = self._evaluate(x, ceiling)
        zeros = np.count_nonzero(values == (0 if self.sign > 0 else -_TINY))
        self.account.counts.update(samples=len(u), zeros=int(zeros) * (ceiling != 0))
        return np.where(np.isnan(values), np.inf, values) if self._note(u, values) else values

    @cached_property
    def scaling_axes(self) -> dict[str, int]:
        """By name, the axes of u whose variables only scale the limit state and stand alone."""
        axes, dependence, names = {}, self.variables.dependence, self.variables.names
        for name in (name for name in self.limit_state._scaling[0] if name in names):
            row = dependence.pull_back(np.eye(1, len(names), names.index(name))[0])
            axis = int(np.argmax(row))
            column = dependence.correlate(np.eye(1, self.dimension, axis)[0])
            if np.count_nonzero(row) == np.count_nonzero(column) == 1:
                axes[name] = axis
        return {} if self._asks_defined else axes

    def rescaled(self, u: FloatArray, values: FloatArray, moved: FloatArray) -> FloatArray:
        """G without an evaluation, at points that differ from the rows of `u` in `scaling_axes`.

        `values` are those at `u`, and `moved` has the shape (rows, copies, dimension).
        """
        powers, offset = self.limit_state._scaling
        scaled = (self.sign * values + self.threshold + offset)[:, None]
        for name, axis in self.scaling_axes.items():
            variable = self.variables.distributions[self.variables.names.index(name)]
            before, after = (
                np.clip(variable.from_standard(each), *self.limit_state._bounds[name])
                for each in (u[:, axis, None], moved[:, :, axis])
            )
            scaled = scaled * (after / before) ** powers[name]
        return self.sign * (scaled - offset - self.threshold)

    def _note(self, u: FloatArray, values: FloatArray) -> bool:
        """Keep the nearest point at which G is undefined, if there is one."""
        if not np.isnan(values).any():
            return False
        self.account.add(Account(undefined=[min(u[np.isnan(values)], key=np.linalg.norm).copy()]))
        return True

    def at_origin(self) -> float:
        """G with every variable at its median. Whatever goes wrong there is an error."""
        self.account.counts["evaluations"] += 1
        value = float((alone := self.detached()).values(np.zeros((1, self.dimension)))[0])
        alone.require_defined()
        return value

    def probe(self, u: FloatArray) -> FloatArray:
        """G at the trial points of a search, which may lie absurdly far out; NaN where it fails."""
        values = self.at_normals(self.variables.dependence.correlate(u))
        if self.is_expression:
            self._note(u, values)
        return values

    def at_normals(self, z: FloatArray) -> FloatArray:
        """`probe`, at correlated normals."""
        if not len(z):
            return np.empty(0)
        with np.errstate(all="ignore"):
            return self.at_values(self.variables.marginals.from_standard(z))

    def at_values(self, x: FloatArray) -> FloatArray:
        """`probe`, at values of the variables, which are held in place."""
        self.hold(x)
        try:
            return self._evaluate(x)
        except ProblemError:
            raise
        except _SOLVER_FAILURES:
            if len(x) == 1:
                return np.array([np.nan])
        return np.concatenate([self.at_values(half) for half in np.array_split(x, 2)])

    def utilisation(self, u: FloatArray) -> FloatArray:
        """By point and failure mode of a model, the share of its limit that is used at failure."""
        self.hold(x := self.variables.from_standard(u))
        self.account.counts["evaluations"] += len(u)
        return np.nan_to_num(self.limit_state._utilisation(self.variables.split(x)))

    def undefined_point(self) -> tuple[str, dict[str, float]]:
        """The nearest point without a value: its most unusual variables in words, and all."""
        u, names = self.account.undefined[0], self.variables.names
        self.hold(x := self.variables.from_standard(u[None]))
        shown = np.sort(np.argsort(-np.abs(self.variables.dependence.correlate(u)))[:12])
        text = ", ".join(f"{names[i]} = {x[0, i]:.6g}" for i in shown)
        return text + ", ..." * (x.size > len(shown)), dict(zip(names, x[0].tolist(), strict=True))

    def require_defined(self) -> None:
        """Refuse to go on if G had no value at some point."""
        if self.account.undefined:
            text, state = self.undefined_point()
            error = NoAnswerError(
                f"limit_state is NaN at {text}. Define it there, for example with max or where, "
                "or bound the variable's distribution"
            )
            error.last_state = state  # type: ignore[attr-defined]
            raise error

    def _tape_inputs(self, x: FloatArray) -> list[Any]:
        constants = self.limit_state._constants
        return [constants[name] if column is None else x[column] for column, name in self._inputs]

    def _by_x(self, x: FloatArray) -> tuple[float, FloatArray] | None:
        """G at the first point and the derivatives of g by x, if the limit state has them."""
        if self._tape is not None:
            value, gradient = self._tape.linearise(self._tape_inputs(x))
            by_x = np.array([gradient[place] for place in self._places])
            return self.sign * (float(value) - self.threshold), by_x
        both = self.limit_state._linearise(self.variables.split(rows := np.atleast_2d(x)))
        if both is None:
            return None
        try:
            by_x = self.variables.join(both[1], len(rows)).reshape(x.shape)
        except (KeyError, ValueError, AttributeError):
            raise ProblemError(
                "gradient must return a dictionary of arrays, named and shaped like the variables"
            ) from None
        return float(self._as_margin(both[0], len(rows))[0]), by_x

    def linearise_by_z(self, u: FloatArray, strict: bool = False) -> tuple[float, FloatArray]:
        """G and its derivatives by the correlated normals z at one point; NaN where it fails."""
        marginals = self.variables.marginals
        z = self.variables.dependence.correlate(u)
        x = marginals.from_standard(z)
        slopes = marginals.slopes(z, x)
        if self.limit_state._bounds:
            free = x.copy()
            self.hold(x[None])
            slopes[x != free] = 0.0
        try:
            exact = None if self._asks_defined else self._by_x(x)
        except _SOLVER_FAILURES as error:
            if strict or isinstance(error, ProblemError):
                raise
            return math.nan, np.full(len(z), np.nan)
        if exact is not None:
            self.account.counts.update(evaluations=1, gradients=1)
            by_z = exact[1] * slopes
            if math.isfinite(by_z @ by_z) or not math.isfinite(exact[0]):
                return exact[0], by_z if self.sign > 0 else -by_z
        return self._differences(z)

    def gradients(self, u: FloatArray) -> FloatArray:
        """Derivatives by the correlated normals at the rows of `u`, if possible in one call."""
        z, marginals = self.variables.dependence.correlate(u), self.variables.marginals
        self.hold(x := (free := marginals.from_standard(z)).copy())
        with np.errstate(all="ignore"):
            with suppress(RuntimeError, ArithmeticError):
                if self._tape is None and (exact := self._by_x(x)):
                    self.account.counts.update(evaluations=len(u), gradients=len(u))
                    return exact[1] * np.where(x == free, marginals.slopes(z, x), 0.0)
            return np.array([self.linearise_by_z(point)[1] for point in u])

    def _differences(self, z: FloatArray) -> tuple[float, FloatArray]:
        steps = DIFFERENCE_STEP * np.eye(len(z))
        values = self.at_normals(np.vstack([z, z + steps, z - steps]))
        above, below = values[1:].reshape(2, -1)
        return float(values[0]), (above - below) / (2 * DIFFERENCE_STEP)

    def linearise(self, u: FloatArray) -> tuple[float, FloatArray]:
        """G and its gradient at one point. Callers silence numpy's warnings."""
        value, by_z = self.linearise_by_z(u)
        return value, self.variables.dependence.pull_back(by_z)

    def second_derivatives(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        """An expression's gradient and Hessian by x; NaN outside the physical range."""
        assert self._tape is not None
        inputs = self._tape_inputs(x)
        gradient = np.array(self._tape.linearise(inputs)[1])[self._places]
        hessian = self._tape.hessian(inputs)[np.ix_(self._places, self._places)]
        return gradient, hessian * (np.nan if self.hold(x[None].copy()) else 1.0)

    def sample_warnings(self) -> list[str]:
        total = self.account.counts["samples"]
        warnings = [
            f"{name} left its physical range in {count} of {total} samples and was held at the edge"
            for name, count in sorted(self.account.held.items())
        ]
        if (zeros := self.account.counts["zeros"]) > 1:
            warnings.append(
                f"the limit state was exactly zero in {zeros} of {total} samples; "
                "they count as safe, since failure is a value below zero"
            )
        return warnings
