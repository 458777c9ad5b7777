"""Reads a table whose first three columns are time, flux or magnitude, and error."""
from __future__ import annotations

import codecs
import csv
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

ZERO_POINT = 22  # The magnitude of a flux of 1.
COMMENT_MARKS = ("#", "!", "%", "\\", "//")
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?", re.ASCII)
SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+(?=[,;\t]\s*[-+\d]))")


class Photometry(NamedTuple):
    name: str
    time: NDArray[np.float64]
    flux: NDArray[np.float64]
    error: NDArray[np.float64]


class ReadError(ValueError):
    pass


def decode(data: bytes) -> str:
    """Only comments and headers can depend on a code page, so none is guessed."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig", "replace").replace("\u2212", "-")


def fields_of(line: str) -> list[str]:
    line = line.split("#")[0].strip(" |\x1a")
    mark = next((mark for mark in ";|," if mark in line), "")
    if mark:
        fields = [field.strip() for field in next(csv.reader([line], delimiter=mark, skipinitialspace=True))]
        if mark == ";" and "." not in line:
            return [field.replace(",", ".") for field in fields]
        # In "1,5 2,5 0,1" the commas do not part the columns.
        if mark != "," or not any(re.search(r"\d\s+[-+\d]", field) for field in fields[:3]):
            return fields
    # An empty cell between tabs must not let the next column take its place.
    return [field.strip('"') for field in re.split(r" *\t *(?=\t)|\s+", line.rstrip())]


def kind_named_by(header: list[str], where: str) -> str | None:
    if len(header) < 3:
        return None
    first, second = header[0].lower(), header[1].lower()
    kinds = [kind for kind in ("mag", "flux") if kind in second]
    if re.fullmatch(r"(relative_)?(mag|flux|err)\w*", first) or (kinds and re.search("err|unc|sig", second)):
        raise ReadError(f"{where}: the columns must be time, flux or magnitude, and error, in that order")
    return kinds[0] if len(kinds) == 1 else None


def numbers_of(fields: list[str], where: str) -> list[float]:
    if len(fields) < 3:
        raise ReadError(f"{where}: expected time, flux or magnitude, and error, but found {fields}")
    for field in fields[:3]:
        if not NUMBER.fullmatch(field):
            hint = " (write it with a decimal point, and no commas)" if "," in field else ""
            raise ReadError(f"{where}: {field!r} is not a number{hint}")
    numbers = [float(field.lower().replace("d", "e")) for field in fields[:3]]
    if not (np.all(np.isfinite(numbers)) and numbers[2] > 0):
        raise ReadError(f"{where}: the values must be finite and the error positive, but they are {fields[:3]}")
    return numbers


def read_photometry(path: Path, kind: str | None = None) -> Photometry:
    """`kind` is "flux" or "mag". Without it, the header's name for the second column must say which."""
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise ReadError(f"{path}: {error.strerror}") from error
    rows: dict[str, list[float]] = {}
    named, width = None, 0
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        where, is_comment = f"{path}, line {number}", line.lstrip().startswith(COMMENT_MARKS)
        if SPREADSHEET_ERROR.match(line):
            raise ReadError(f"{where}: the time is a spreadsheet's error")
        try:
            fields = fields_of(line.lstrip("#!% \xa0") if is_comment else line)
        except csv.Error as error:
            raise ReadError(f"{where}: {error}") from error
        if is_comment or not any(fields):
            if not rows and kind is None and fields and re.search("jd|time|date|^t$", fields[0], re.I):
                named = kind_named_by(fields, where) or named
        elif not rows and not NUMBER.match(fields[0]) and not all(map(NUMBER.match, (fields + ["", ""])[1:3])):
            named = kind_named_by(fields, where) or named
        else:
            rows[where] = numbers_of(fields, where)
            # With a value missing, a later column would be read in its place.
            width = width or sum(1 for field in fields if NUMBER.fullmatch(field))
            if len(fields) < width:
                raise ReadError(f"{where}: {len(fields)} columns, where the first row has {width}")
    if not rows:
        raise ReadError(f"{path}: there are no rows of numbers")
    kind = kind or named
    if kind is None:
        raise ReadError(f"{path}: no header says whether it has fluxes or magnitudes; give it with --flux or --mag")
    time, value, sigma = np.array(list(rows.values())).T
    if kind == "flux":
        return Photometry(path.name, time, value, sigma)
    for where, row in rows.items():
        if abs(row[1]) > 60:
            raise ReadError(f"{where}: {row[1]:g} is no magnitude")
    flux = 10 ** (0.4 * (ZERO_POINT - value))
    return Photometry(path.name, time, flux, 0.4 * np.log(10) * flux * sigma)
