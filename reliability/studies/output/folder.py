"""The folder of a result."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from composite_fe.errors import InputError
from reliability.studies.output.files import exists_error, unwritable_error, write_files
from reliability.studies.output.formats import csv_bytes
from reliability.studies.output.latex import latex_figures, latex_tables
from reliability.studies.output.report import Drawing, report_html
from reliability.studies.showing import Shown
from reliability.studies.strict_json import dumps
from reliability.studies.views.plotting import house_style

RESULT_FILE = "result.json"
REPORT_FILE = "report.html"


def claim_folder(folder: Path, *, force: bool) -> None:
    """Refuse before a long run what saving would refuse after it."""
    try:
        taken = [path for name in (RESULT_FILE, REPORT_FILE) if (path := folder / name).exists()]
        if taken and not force:
            raise exists_error(taken)
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise unwritable_error(type(error)(error.errno, error.strerror, str(folder))) from None


def save_result(shown: Shown, folder: Path, *, force: bool, keep: Sequence[Path]) -> list[Path]:
    """The JSON comes first: whatever goes wrong after it, the numbers are safe."""
    path = folder / RESULT_FILE
    write_files({path: dumps(shown.result).encode()}, force=force, keep=keep)
    try:
        return [path, *save_report(shown, folder, force=force, keep=keep)]
    except InputError as error:
        error.add_note(f"The result is saved; `composite-fe report {path}` writes the rest.")
        raise


def save_report(shown: Shown, folder: Path, *, force: bool, keep: Sequence[Path]) -> list[Path]:
    """The tables, the figures and the report. The same result always gives the same bytes."""
    files = {f"{_safe(stem)}.csv": csv_bytes(table) for stem, table in shown.data_tables().items()}
    texts = {f"{_safe(stem)}.tex": text for stem, text in latex_tables(shown).items()}
    drawings = {}
    with house_style():
        for stem, figure in shown.figures().items():
            for suffix in ("pdf", "svg", "png"):
                files[f"{_safe(stem)}.{suffix}"] = figure.to_bytes(suffix)
                # The first file's layout serves all, which halves the time.
                figure.set_layout_engine("none")
            drawings[_safe(stem)] = Drawing(files[f"{_safe(stem)}.svg"], figure.caption)
    texts["figures.tex"] = latex_figures({stem: each.caption for stem, each in drawings.items()})
    texts[REPORT_FILE] = report_html(shown, drawings)
    files |= {name: text.encode(errors="replace") for name, text in texts.items()}
    paths = {folder / name: content for name, content in files.items()}
    write_files(paths, force=force, keep=keep)
    return list(paths)


def _safe(stem: str) -> str:
    """A stem may come from the name of a user's variable."""
    return re.sub(r"[^\w-]", "_", stem)[:100]
