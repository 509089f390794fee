"""The sheets of an xlsx workbook, with what a spreadsheet shows beside their values."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any
from xml.etree import ElementTree

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import coordinate_to_tuple

from composite_fe.inputs import FieldError, offer
from reliability.studies.reading.tables.cells import (
    Cell,
    Cells,
    Formatted,
    Hidden,
    Row,
    Uncalculated,
    tidy,
)
from reliability.studies.reading.tables.headings import looks_like_unit, spelled

_TRUE = ("1", "true")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].')
_Formulas = Mapping[tuple[int, int], Uncalculated]


def read_sheets(
    raw: bytes, name: str, wanted: str | None, max_bytes: int, max_cells: int
) -> list[Cells]:
    """Every worksheet, or the `wanted` one. Raises FieldError."""
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive, warnings.catch_warnings():
            if sum(entry.file_size for entry in archive.infolist()) > max_bytes:
                raise FieldError("data", f"{name} unpacks to over {max_bytes / 1e6:g} MB")
            # They concern styles and extensions, not values.
            warnings.simplefilter("ignore")
            reader = ExcelReader(io.BytesIO(raw), read_only=True, data_only=True)
            reader.read()
            book, is_stale = reader.wb, _is_stale(archive.read(reader.parser.workbook_part_name))
            parts = {sheet.name: part.target for sheet, part in reader.parser.find_sheets()}
            grids = []
            for title in _chosen([sheet.title for sheet in book.worksheets], wanted):
                sheet = book[title]
                is_hidden = sheet.sheet_state != "visible"
                hidden, formulas = _unseen(archive.read(parts[title]), is_hidden, is_stale)
                # Some programs state a wrong size, which would cut the table short.
                sheet.reset_dimensions()
                rows = _rows(sheet.iter_rows(), formulas, name, max_cells)
                grids.append(Cells(rows, sheet=title, hidden=hidden))
            return grids
    except FieldError:
        raise
    except Exception:
        # A damaged workbook fails anywhere between the archive and the XML.
        raise FieldError(
            "data", f"{name} is not a sound workbook; save it as xlsx or CSV"
        ) from None


def _chosen(titles: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return titles
    chosen = [title for title in titles if tidy(title).casefold() == tidy(wanted).casefold()]
    if not chosen:
        raise FieldError("sheet", f"is not in the workbook; {offer(wanted, titles)}")
    return chosen


def _is_stale(xml: bytes) -> bool:
    """Whether the workbook asks to be calculated anew. openpyxl takes silence for a yes."""
    settings = ElementTree.fromstring(xml).iterfind("{*}calcPr")
    return any(each.get("fullCalcOnLoad") in _TRUE for each in settings)


def _unseen(xml: bytes, is_hidden: bool, is_stale: bool) -> tuple[Hidden, _Formulas]:
    """Hidden rows and columns, and formulas without values. Streaming openpyxl tells neither."""
    rows, columns, formulas, number = set(), [], {}, 0
    has_any = re.search(rb"""hidden=["'][1t]|ht=["']0["']|[<:]f[ >/]""", xml)
    for _, element in ElementTree.iterparse(io.BytesIO(xml)) if has_any else ():
        tag = element.tag.rpartition("}")[2]
        if tag == "col" and element.get("hidden") in _TRUE:
            columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
        elif tag == "row":
            number, column = int(element.get("r", number + 1)), 0
            if element.get("hidden") in _TRUE or element.get("ht") == "0":
                rows.add(number)
            for cell in element:
                column = coordinate_to_tuple(cell.attrib["r"])[1] if cell.get("r") else column + 1
                if (formula := cell.find("{*}f")) is not None and _lacks_value(cell, is_stale):
                    formulas[number, column] = Uncalculated(f"={formula.text or '…'}")
            element.clear()
    return Hidden(is_hidden, frozenset(rows), tuple(columns)), formulas


def _lacks_value(cell: ElementTree.Element, is_stale: bool) -> bool:
    stored = cell.findtext("{*}v")
    if cell.get("t") in ("str", "inlineStr"):
        return stored is None and cell.find("{*}is") is None
    # Libraries that cannot calculate store nothing, or a zero and ask for a calculation.
    return not stored or (is_stale and stored == "0")


def _rows(sheet: Iterable[Iterable[Any]], formulas: _Formulas, name: str, limit: int) -> list[Row]:
    rows: list[Row] = []
    count = 0
    for number, entries in enumerate(sheet, start=1):
        cells = [formulas.get((number, i)) or _cell(entry) for i, entry in enumerate(entries, 1)]
        count += max(len(cells), 1)
        if count > limit:
            raise FieldError("data", f"{name} exceeds the limit of {limit} cells in a sheet")
        if any(cell != "" for cell in cells):
            rows.append((number, cells))
    return rows


def _cell(entry: Any) -> Cell:
    value = entry.value
    if not isinstance(value, int | float) or isinstance(value, bool):
        return "" if value is None else tidy(str(value))
    if entry.number_format == "General":
        return float(value)
    positive = entry.number_format.partition(";")[0]
    digits = _LITERAL.sub("", positive).strip()
    if "%" in digits:
        return Formatted.of(float(f"{100 * value:.15g}"), "%")
    shown = "".join("".join(parts) for parts in _LITERAL.findall(positive))
    # A closing comma shows thousands, so the unit beside it is not that of the stored number.
    if looks_like_unit(shown) and not digits.endswith(","):
        return Formatted.of(value, spelled(shown))
    return float(value)
