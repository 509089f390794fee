"""Study files as people save them."""

import hashlib
import json
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from composite_fe.errors import InputError
from reliability.studies.reading.decoding import decode
from reliability.studies.reading.syntax import explain_syntax_error, suspicious_lists

MAX_STUDY_BYTES = 5_000_000
MAX_RESULT_BYTES = 500_000_000
_MAX_DEPTH = 20


def read_study(path: Path, warn: Callable[[str], None]) -> dict[str, Any]:
    """The tables of a TOML or JSON study. A `result.json` gives the study that it came from."""
    if path.suffix.lower() == ".json":
        data = read_json(path)
        return data["study"] if isinstance(data.get("study"), dict) else data
    text, encoding = _read_text(path, MAX_STUDY_BYTES)
    if not encoding.startswith("utf"):
        warn(f"{path.name} is not UTF-8 and was read as {encoding}; check its accented letters")
    # Text pasted from a web page or a PDF brings spaces that TOML does not know.
    text = re.sub("[\u00a0\u2009\u202f]", " ", re.sub(r"\r+\n?", "\n", text))
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(explain_syntax_error(path, text, error)) from None
    for warning in suspicious_lists(text):
        warn(f"{path.name}, {warning}")
    return _shallow(data, path)


def read_json(path: Path) -> dict[str, Any]:
    """A JSON object."""
    try:
        data = json.loads(_read_text(path, MAX_RESULT_BYTES)[0])
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid JSON: {error}") from None
    if not isinstance(data, dict):
        raise InputError(f"{path}: must hold a JSON object, in curly brackets")
    return _shallow(data, path)


def _read_text(path: Path, limit: int) -> tuple[str, str]:
    if path.is_dir():
        raise InputError(f"{path}: is a folder; name a file in it")
    try:
        raw = b""
        if path.stat().st_size <= limit:
            with path.open("rb") as file:
                raw = file.read(limit + 1)
        if max(len(raw), path.stat().st_size) > limit:
            raise ValueError(f"is too large; the limit is {limit // 10**6} MB")
        return decode(raw)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _shallow(data: dict[str, Any], path: Path) -> dict[str, Any]:
    level: list[Any] = [data]
    for _ in range(_MAX_DEPTH):
        entries = (e for part in level for e in (part.values() if isinstance(part, dict) else part))
        level = [entry for entry in entries if isinstance(entry, dict | list)]
    if level:
        raise InputError(f"{path}: is nested too deeply; the limit is {_MAX_DEPTH} levels")
    return data


def file_digest(path: Path) -> str | None:
    """SHA-256, or None for a file that cannot be read; its reader will say why."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None
