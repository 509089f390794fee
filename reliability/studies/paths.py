"""Paths into the nested tables and lists of a study or a result."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

Key = str | int
FieldPath = tuple[Key, ...]


def dotted(path: Sequence[Key]) -> str:
    return ".".join(map(str, path))


def split_path(name: str) -> FieldPath:
    """The inverse of `dotted`: a number is the index of a list."""
    return tuple(int(key) if key.isdecimal() else key for key in name.split("."))


def leaves(data: Any, path: FieldPath = ()) -> Iterator[tuple[FieldPath, Any]]:
    """Every value with its path. A list that holds no table counts as one value."""
    if isinstance(data, Mapping):
        for key, value in data.items():
            yield from leaves(value, (*path, key))
    elif isinstance(data, list | tuple) and any(isinstance(entry, Mapping) for entry in data):
        for index, value in enumerate(data):
            yield from leaves(value, (*path, index))
    else:
        yield path, data


def value_at(data: Any, path: Sequence[Key]) -> Any:
    """The value at `path`, or None if there is none."""
    for key in path:
        if isinstance(data, Mapping):
            data = data.get(key)
        elif isinstance(data, list | tuple) and isinstance(key, int) and key < len(data):
            data = data[key]
        else:
            return None
    return data


def with_value(data: Any, path: Sequence[Key], value: Any) -> Any:
    """A copy with `value` at `path`. Missing tables are made; what is not on the path is shared."""
    if not path:
        return value
    key, inner = path[0], with_value(value_at(data, path[:1]), path[1:], value)
    if isinstance(key, int) and isinstance(data, list | tuple):
        return [*data[:key], inner, *data[key + 1 :]]
    return {**(data if isinstance(data, Mapping) else {}), key: inner}


def with_settings(data: Any, settings: Mapping[FieldPath, Any]) -> Any:
    """A copy with each value at its path. A whole table is set before a field inside it."""
    for path in sorted(settings, key=lambda path: (len(path), str(path))):
        data = with_value(data, path, settings[path])
    return data


def flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Values by dotted key, of which TOML makes nested tables. A range from … to stays whole."""
    for key, value in table.items():
        if isinstance(value, Mapping) and value and not {"from", "to"} & value.keys():
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def with_dotted_keys(table: object) -> object:
    """TOML nests `concrete.fc = 1.5` unless the path is in quotes. Both mean the same."""
    return dict(flattened(table)) if isinstance(table, Mapping) else table


def common(one: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """The values that two nested tables share."""
    shared = {}
    for key, value in one.items():
        if isinstance(value, Mapping) and isinstance(other.get(key), Mapping):
            shared[key] = common(value, other[key])
        elif key in other and value == other[key]:
            shared[key] = value
    return shared


def merged(
    written: Mapping[str, Any], found: Mapping[str, Any], *, overwrite: bool
) -> dict[str, Any]:
    """Nested tables with the values of `found` that are not None, in the order of `written`."""
    filled = dict(written)
    for key, value in found.items():
        is_open = overwrite or key not in written
        if isinstance(value, Mapping) and (is_open or isinstance(written[key], Mapping)):
            filled[key] = merged(written.get(key) or {}, value, overwrite=overwrite)
        elif is_open and value is not None:
            filled[key] = value
    return filled
