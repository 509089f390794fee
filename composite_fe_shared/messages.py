"""Phrases that messages of every package end with: a name to try, or a list cut short."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

_MOST_OFFERED = 80  # every key of a table, but not every variable of a large problem


def listed(entries: Sequence[object], most: int) -> str:
    """As in "3, 7 and 12 more"."""
    more = len(entries) - most
    return ", ".join(map(str, entries[:most])) + f" and {more} more" * (more > 0)


def offer(word: str, known: Iterable[str]) -> str:
    """The end of a message on an unknown word: the nearest known one, or else all of them."""
    names = list(dict.fromkeys(known))
    by_lower = {name.lower(): name for name in names}
    near = get_close_matches(word.lower(), by_lower, n=1, cutoff=0.7)
    if near:
        return f"did you mean `{by_lower[near[0]]}`?"
    return f"choose from {listed(names, _MOST_OFFERED)}" if names else "there are none"
