"""Fields that vary between the cases of a study, while one `[random]` table overrides them."""

from collections.abc import Iterable, Iterator

from composite_fe.derived import agree

# The path, the table and the least value of a field whose table does not follow it.
OverriddenField = tuple[str, object, float]


def overridden_warnings(fields: Iterable[OverriddenField], cases: str) -> Iterator[str]:
    """One for each field that differs between `cases` with the same table."""
    values: dict[tuple[str, str], list[float]] = {}
    for path, table, value in fields:
        values.setdefault((path, repr(table)), []).append(value)
    for (path, _), own in values.items():
        if not agree(min(own), max(own)):
            yield (
                f"{path}: differs between the {cases}, but [random] gives them all the same "
                "values; vary its `mean` and `characteristic` too, or let it follow with `bias`"
            )
