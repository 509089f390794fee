"""The search of a model that tells how near each failure mode is, in few solves."""

import numpy as np

from reliability.arrays import FloatArray
from reliability.methods.search.global_search import Search
from reliability.methods.search.jumps import pull_in
from reliability.methods.search.local_search import Found, Stalled, hlrf, length

_SAME_CENTRE = 0.66  # one density serves two such points at 1.5 times the variance
_GOVERNING = 0.97  # a utilisation that is 1 but for the tolerance with which a solver lands
# Modes are searched directly, so scattered probes need only find other places for the same mode.
# After a similar problem or threshold has shown those, fewer do.
_PROBES, _FURTHER_PROBES = 96, 24
_CURVED = 0.8  # of the way to a tangent plane: samples cover what fails from there on


class ModeSearch(Search):
    """Its points are rough: good enough to sample around."""

    patience, halvings, is_rough = 3, 0, True
    _is_started = has_stalled = False

    def named_axes(self) -> FloatArray:
        """Unit vectors that raise each variable, each group as a whole, and each half of one."""
        variables = self.problem.variables
        columns = np.arange(float(len(variables.names)))
        parts = [
            np.isin(columns, part) * 1.0
            for own in variables.split(columns).values()
            for part in ([own, *np.array_split(own, 2)] if own.size > 1 else [own])
        ]
        axes = variables.dependence.pull_back(np.array(parts))
        return np.asarray(axes / np.linalg.norm(axes, axis=1, keepdims=True))

    @property
    def centre(self) -> FloatArray:
        """The mean of the design points."""
        return np.asarray(
            np.mean([p.u for p in self.points] or [np.zeros(self.problem.dimension)], 0)
        )

    def other_directions(self) -> FloatArray:
        """Points at which another model would show a failure mode that matters and is not known."""
        axes = self.reach * self.named_axes()
        scattered = self._scattered(_FURTHER_PROBES, 0.35, 0.7)
        probes = np.vstack([axes, -axes, np.clip(scattered, -self.reach, self.reach)])
        return self.unexplained(probes / _CURVED) * _CURVED

    def _is_idle(self, target: FloatArray) -> bool:
        """Whether an iteration leads to a known point or, after a similar problem, out of reach."""
        known = any(length(target - point.u) < _SAME_CENTRE for point in self._found)
        return known or (self._is_started and bool(self._found) and length(target) > self.reach + 1)

    def _local_search(self, start: FloatArray, fails: bool) -> Found | Stalled:
        outcome = hlrf(self.problem, start, self._is_idle)
        if isinstance(outcome, Found) or not fails or length(start) > 1.01 * self.reach:
            return outcome
        # Failure this near must be sampled, wherever its gradient leads.
        u = pull_in(self.problem, start[None], 4)[0]
        if not len(self.unexplained(u[None] / _CURVED)):
            return outcome
        self.has_stalled = True
        falls = -self.problem.at_origin() * u / (u @ u)
        return Found(
            u, u / length(u), self.problem.variables.dependence.gradient_along(falls), False, ()
        )

    def _supersedes(self, nearer: Found, farther: Found) -> bool:
        return nearer.distance <= farther.distance and length(nearer.u - farther.u) < _SAME_CENTRE

    def _explore(self, is_started: bool) -> None:
        self._is_started = is_started
        self._try_modes()
        self._try_mirrored()
        self._try_weakest()
        for attempt in range(1 if is_started else 2):
            probes = self._scattered(_FURTHER_PROBES if is_started else _PROBES, 0.35, 0.7)
            # A solver is slow on values that are of no account.
            probes = np.clip(probes, -self.reach - 1, self.reach + 1)
            probes = self.unexplained(probes / _CURVED) * _CURVED
            if not self._try_scattered(probes, not (attempt or is_started)) and self._found:
                break

    def _try_modes(self) -> None:
        """Go where each failure mode comes to govern, and search from there."""
        axes, known = self.reach * self.named_axes(), [point.u for point in self.points]
        used = self.problem.utilisation(np.vstack([axes, -axes, *known]))
        used, is_known = used[: 2 * len(axes)], (used[2 * len(axes) :] > _GOVERNING).any(axis=0)
        values = self.problem.probe(np.vstack([axes, -axes]))
        # Along all axes together, a utilisation rises or the margin falls faster than along one.
        changes = np.column_stack([np.log(np.maximum(used, 1e-3)), -np.nan_to_num(values)])
        rises = np.subtract(*np.split(changes, 2)).T @ axes
        rises *= self.reach / np.maximum(np.linalg.norm(rises, axis=1, keepdims=True), 1e-12)
        used = np.vstack([self.problem.utilisation(rises[:-1]), used])
        # That way needs no gradient, so it checks the nearest point.
        ray = np.outer(np.linspace(0.3, 1.0, 8), rises[-1])
        probes = np.vstack([rises[:-1], axes, -axes, ray])
        led, along = np.split(self.problem.probe(np.vstack([rises[:-1], ray])), [len(rises) - 1])
        values = np.concatenate([led, values, along])
        self.follow(probes[values < 0], len(probes))
        for mode in np.flatnonzero(~is_known):
            # From where it was led to govern, and from where it governs at the lowest margin.
            rows = np.flatnonzero(used[:, mode] > _GOVERNING)
            for row in {*rows[rows == mode], *rows[np.argsort(values[rows])[:1]]}:
                self._admit(self._descend(probes[row], fails=False))

    def _try_mirrored(self) -> None:
        """A girder that fails in one half can often fail in the other."""
        variables = self.problem.variables
        for point in self.points[:3]:
            normals = variables.split(variables.dependence.correlate(point.u))
            start = point.distance * self.problem.direction(
                {n: np.flip(z) for n, z in normals.items()}
            )
            if not self._is_idle(start):
                self._admit(self._descend(start, fails=False))

    def _try_weakest(self) -> None:
        """With all else nearly as at failure, each entry of a series system in turn is weak."""
        variables = self.problem.variables
        for name in self.problem.limit_state._series:
            own = variables.split(np.eye(len(variables.names)))[name].T
            entries = variables.dependence.pull_back(np.atleast_2d(own))
            if len(entries) > 1:
                # Many entries with little probability each add up, so it goes the whole reach.
                probes = self.unexplained(_CURVED * self.centre - self.reach * entries)
                failing = probes[self.problem.probe(probes) < 0]
                # So far out a strength may be held at zero, where no gradient leads back.
                self.follow(pull_in(self.problem, failing, 5), len(failing))
