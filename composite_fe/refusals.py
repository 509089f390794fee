"""Pydantic's validation errors as lines that name the field, the cause and the cure."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError
from pydantic_core import ErrorDetails

_MAX_LINES = 12
_MAX_ECHO = 60

# By pydantic's error type; the fields in braces come from the error's context.
_PROBLEMS = {
    "greater_than": "must be greater than {gt:.12g}",
    "greater_than_equal": "must be at least {ge:.12g}",
    "less_than": "must be less than {lt:.12g}",
    "less_than_equal": "must be at most {le:.12g}",
    "finite_number": "must be a finite number",
    "literal_error": "must be {expected}",
    "model_type": "must be a table of keys and values",
    "dict_type": "must be a table of keys and values",
    "string_type": "must be text in quotes",
    **dict.fromkeys(("float_type", "float_parsing"), "must be a number"),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), "must be a whole number"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "must be true or false"),
    **dict.fromkeys(("tuple_type", "list_type"), "must be a list in square brackets"),
}


class FieldError(ValueError):
    """Raised in a model validator to blame one field, given by its dotted path in that model."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(problem)
        self.field = field


@contextmanager
def at_field(field: str, refusal: type[ValueError] = ValueError) -> Iterator[None]:
    """Blame `field` for a `refusal`, or the field inside it that a `FieldError` names."""
    try:
        yield
    except refusal as error:
        inner = f".{error.field}" if isinstance(error, FieldError) else ""
        raise FieldError(field + inner, str(error)) from None


def echo(value: object) -> str:
    """The user's value as a message quotes it."""
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= _MAX_ECHO else f"{text[:_MAX_ECHO]}…"


def describe(error: ValidationError) -> str:
    """One line for each fault."""
    faults = error.errors(include_url=False)
    paths = [_path(fault) for fault in faults]
    lines = [
        f"{path}: {_problem(fault)}" if path else _problem(fault)
        for path, fault in zip(paths, faults, strict=True)
        # A list whose entries are all refused is not also too short.
        if not (fault["type"] == "too_short" and any(p.startswith(f"{path}.") for p in paths))
    ]
    lines = list(dict.fromkeys(lines))
    if len(lines) > _MAX_LINES:
        lines[_MAX_LINES:] = [f"and {len(lines) - _MAX_LINES} more"]
    return "\n".join(lines)


def _path(fault: ErrorDetails) -> str:
    parts = [str(part) for part in fault["loc"] if not str(part).startswith(("<", "["))]
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, FieldError) and cause.field:
        parts.append(cause.field)
    return ".".join(parts)


def _problem(fault: ErrorDetails) -> str:
    context, kind = fault.get("ctx", {}), fault["type"]
    if "error" in context:
        return str(context["error"])
    if kind == "missing":
        return "is missing"
    if kind == "too_long":
        return f"has too many entries; the limit is {context['max_length']}"
    if kind == "too_short":
        return f"has too few entries; give at least {context['min_length']}"
    if kind in _PROBLEMS:
        return f"{_PROBLEMS[kind].format(**context)}, not {echo(fault['input'])}"
    return fault["msg"]
