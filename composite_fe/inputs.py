"""The base of every input: frozen, closed to unknown keys, and refusing with the field's name."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, Self, get_args, get_origin
from unicodedata import normalize

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from composite_fe.errors import InputError
from composite_fe.refusals import FieldError, at_field, describe, echo
from composite_fe_shared.messages import offer

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

__all__ = ["FieldError", "Input", "at_field", "fold", "numeric_fields", "offer"]


def fold(choice: str) -> str:
    """A choice without the case and separators that do not matter: "Monte Carlo", "monte-carlo"."""
    return "-".join(re.sub("[-_‐–]", " ", normalize("NFKC", choice).casefold()).split())


def leaf_types(annotation: Any) -> Iterator[Any]:
    """The plain types and literal values inside unions, lists and the like."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        yield from arguments
    elif origin is None:
        yield annotation
    else:
        for argument in arguments[:1] if origin is Annotated else arguments:
            yield from leaf_types(argument)


class _Key(NamedTuple):
    """What a key accepts, as far as pydantic is too strict or too lenient about it."""

    choices: dict[str, str]
    is_number: bool

    def tidy(self, name: str, value: object) -> object:
        if isinstance(value, bool) and self.is_number:
            raise FieldError(name, "must be a number, not true or false")
        if isinstance(value, str):
            return self.choices.get(fold(value), value)
        if isinstance(value, list | tuple) and (self.choices or self.is_number):
            return [self.tidy(name, entry) for entry in value]
        return value


@cache
def _keys(model: type[BaseModel]) -> dict[str, _Key]:
    keys = {}
    for name, field in model.model_fields.items():
        leaves = list(leaf_types(field.annotation))
        choices = {fold(leaf): leaf for leaf in leaves if isinstance(leaf, str)}
        is_number = (int in leaves or float in leaves) and bool not in leaves
        keys[field.alias or name] = _Key(choices, is_number)
    return keys


class _Refusing(ModelMetaclass):
    def __call__(cls, /, *args: Any, **fields: Any) -> Any:
        try:
            return super().__call__(*args, **fields)
        except ValidationError as error:
            raise InputError(describe(error)) from None


class Input(BaseModel, metaclass=_Refusing):
    """A validated input. Bad values raise `InputError`.

    `model_dump()` gives the input with its defaults filled in, and parses back to an equal one.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def parse(cls, data: object) -> Self:
        """Validate nested dictionaries, as a study file gives them."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(describe(error)) from None

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, data: object) -> object:
        """Runs after the `before` validators of subclasses."""
        if not isinstance(data, Mapping):
            return data
        keys = _keys(cls)
        unknown = next((str(name) for name in data if name not in keys), None)
        if unknown is not None and cls.model_config.get("extra") == "forbid":
            raise FieldError(echo(unknown).strip("'"), f"unknown key; {offer(unknown, keys)}")
        return {n: keys[n].tidy(n, value) if n in keys else value for n, value in data.items()}

    def _fill(self, **defaults: object) -> None:
        """From a validator, give the fields that are still None their derived defaults."""
        for name, value in defaults.items():
            if getattr(self, name) is None:
                self.__dict__[name] = value

    def _require(self, reason: str, *names: str) -> None:
        """From a validator, refuse a missing field: "is needed for <reason>"."""
        for name in names:
            if getattr(self, name) is None:
                raise FieldError(name, f"is needed for {reason}")

    def _forbid(self, reason: str, *names: str) -> None:
        """From a validator, refuse a field that would be ignored: "has no effect with <reason>"."""
        for name in names:
            if getattr(self, name) is not None:
                raise FieldError(name, f"has no effect with {reason}; remove it")


def numeric_fields(model: object, prefix: str = "") -> Iterator[tuple[str, float]]:
    """Every float in an input, with its dotted path. Lists are indexed from 0."""
    if isinstance(model, float):
        yield prefix[:-1], model
    elif isinstance(model, Input | tuple):
        for name, part in model.__dict__.items() if isinstance(model, Input) else enumerate(model):
            yield from numeric_fields(part, f"{prefix}{name}.")


def set_field(data: Any, path: str, value: object, owner: str) -> None:
    """In the dump of an input, which a refusal calls `owner`. None removes the key."""
    *tables, last = path.split(".")
    try:
        for name in tables:
            if isinstance(data, dict) and data.get(name) is None:
                data[name] = {}
            data = data[int(name) if isinstance(data, list) else name]
        if value is None and isinstance(data, dict) and last in data:
            del data[last]
        else:
            data[int(last) if isinstance(data, list) else last] = value
    except (IndexError, TypeError, ValueError):
        raise InputError(f"{path}: the {owner} has no such field") from None
