"""Matching the names of a limit state with the declared variables."""

from composite_fe_shared.messages import offer
from reliability.errors import ProblemError
from reliability.limit_state import LimitState
from reliability.variables import Group, RandomVector


def used_variables(limit_state: LimitState, variables: RandomVector) -> RandomVector:
    """The variables that an expression names. Dropping the others keeps them from any result."""
    known = variables.variables
    for name in limit_state.constants.keys() & known.keys():
        raise ProblemError(f"{name} is both a constant and a random variable; keep one")
    for name in limit_state._bounds.keys() - known.keys():
        raise ProblemError(f"bounds: {name} is not a random variable; {offer(name, known)}")
    names = limit_state.names
    if names is None:
        return variables
    if "pi" in known and "pi" not in names:
        raise ProblemError("limit_state: pi is the number 3.14159...; rename the variable")
    for name in names:
        if name not in known:
            raise ProblemError(
                f"limit_state: {name} is neither a random variable nor a constant; "
                + offer(name, [*known, *limit_state.constants])
            )
        if isinstance(known[name], Group):
            raise ProblemError(f"limit_state: {name} is a group, which only a function can take")
    if not names:
        raise ProblemError("limit_state: it uses no random variable")
    return variables.only(set(names))
