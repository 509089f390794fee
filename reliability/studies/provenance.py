"""What a result depends on besides its study: software, data files and plug-ins."""

import hashlib
import platform
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import composite_fe
import composite_fe_shared
import reliability
from reliability.studies.paths import leaves
from reliability.studies.reading.inputs.connector_sources import law_plugin
from reliability.studies.reading.reader import file_digest
from reliability.studies.study import Study

_NUMERICAL_LIBRARIES = ("numpy", "scipy", "numba", "llvmlite", "sympy", "mpmath")
_CODE_AND_TABLES = (".py", ".csv", ".json", ".toml")


@cache
def package_version(name: str = "composite-fe") -> str:
    return version(name)


def software() -> dict[str, str]:
    """What can change a number: the versions of the libraries, and a digest of our own code."""
    libraries = {name: package_version(name) for name in _NUMERICAL_LIBRARIES}
    return {"python": platform.python_version(), **libraries, "code": _code_digest()}


def fingerprint() -> dict[str, str]:
    """What two installations must share for their numbers to be put together."""
    python = ".".join(platform.python_version_tuple()[:2])
    return {"composite-fe": package_version(), **software(), "python": python}


def differences(theirs: Mapping[str, str], ours: Mapping[str, str]) -> str:
    """How one fingerprint departs from another, in words. Empty if they are the same."""
    return ", ".join(
        "other code of composite-fe"
        if name == "code"
        else f"{name} {theirs.get(name, 'of an unknown version')} in place of {wanted}"
        for name, wanted in ours.items()
        if theirs.get(name) != wanted
    )


@cache
def _code_digest() -> str:
    """The same for a wheel, which holds the examples too, and for a checkout on any system."""
    digest = hashlib.sha256()
    for package in (composite_fe, composite_fe_shared, reliability):
        root = Path(package.__path__[0])
        files = (file for file in root.rglob("[!.]*") if file.suffix in _CODE_AND_TABLES)
        for name in sorted(file.relative_to(root).as_posix() for file in files):
            if not name.startswith("studies/examples/"):
                digest.update(name.encode() + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


def data_files(study: Mapping[str, Any]) -> list[str]:
    """The files that a study names, as it writes them. Their key is always `data`."""
    named = (value for path, value in leaves(study) if path[-1] == "data")
    each = (n for names in named for n in (names if isinstance(names, list | tuple) else [names]))
    return list(dict.fromkeys(str(name) for name in each if isinstance(name, str | Path)))


def outside_sources(written: Mapping[str, Any], study: Study, folder: Path) -> dict[str, Any]:
    """The data files with their digests, and the plug-ins with their packages."""
    plugins = [law_plugin(written), getattr(getattr(study, "model", None), "plugin", None)]
    return {
        "files": {name: file_digest(folder / name) for name in data_files(written)},
        "plugins": [plugin.origin for plugin in plugins if plugin],
    }
