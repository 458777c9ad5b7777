"""Reads a table of time, flux or magnitude, and error. They are its first three columns, unless a header says."""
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

UNITS = re.compile(r"\([^()]*\)|\[[^][]*\]")
# A column has the first role whose pattern matches its name.
ROLES = {
    "other": r".*(jd|time).*(err|unc|sig).*|exp.*|.*(sky|back|bg|model|resid).*",
    "error": r"(.*[^a-z])?(mag|flux|[a-z])?(err(or)?|unc(ertainty)?|sig(ma)?)(mag|flux|[^a-z].*)?"
             r"|e|[de]_?(mag|flux)|e_.*",
    "time": r"[a-z]?jd.*|(.*[^a-z])?([a-z]?jd|time|date|epoch)([^a-z].*)?|t",
    "mag": r"(.*[^a-z])?[a-z]?mag(nitude)?([^a-z].*)?",
    "flux": r".*flux.*",
}


class Layout(NamedTuple):
    columns: tuple[int, int, int] = (0, 1, 2)  # Of the time, the value and the error.
    kind: str | None = None
    names: int = 0  # How many the header has.
    where: str = ""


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


def role_of(name: str) -> str:
    return next((role for role, pattern in ROLES.items() if re.fullmatch(pattern, name)), "other")


def layout_named_by(header: list[str], kind: str | None, where: str, is_comment: bool) -> Layout | None:
    """None if the line names too few columns to be a header. `kind` chooses between fluxes and magnitudes."""
    names = [name.lower().strip() for name in header[1 if header and header[0].endswith(":") else 0:]]
    roles = [role_of(name) for name in names]
    times, values, errors = ([k for k, role in enumerate(roles) if role in wanted]
                             for wanted in (["time"], ["mag", "flux"], ["error"]))
    found = [group for group in (times, values, errors) if group]
    if len(names) < 3 or len(found) < 2:
        return None
    value = next((k for k in values if roles[k] == kind), values[0] if values else None)
    named = None if value is None else roles[value]
    # The error that names the value comes first, then any that names no other, and of those the next in the row.
    other = {"mag": "flux", "flux": "mag", None: "\0"}[named]
    errors = sorted((k for k in errors if other not in names[k]),
                    key=lambda k: (str(named) not in names[k], k < (value or 0)))
    columns = [times[0] if times else None, value, errors[0] if errors else None]
    if None in columns:
        # One column may have a name of any kind, if it is the one that is left among the first three.
        left = [k for k in range(3) if k not in columns and roles[k] == "other"]
        if len(left) != 1 or columns.count(None) != 1 or (len(names) > 3 and columns[left[0]] is not None):
            if is_comment and len(found) < 3:
                return None
            raise ReadError(f"{where}: cannot tell which of {names} are the time, the flux or magnitude, and its error")
        columns[columns.index(None)] = left[0]
    time, value, error = (k or 0 for k in columns)
    return Layout((time, value, error), named, len(names), where)


def chosen(fields: list[str], layout: Layout, where: str) -> list[str]:
    if len(fields) <= max(layout.columns):
        raise ReadError(f"{where}: expected time, flux or magnitude, and error in columns "
                        f"{[k + 1 for k in layout.columns]}, but found {fields}")
    # A name of two words would shift those after it.
    if layout.columns != (0, 1, 2) and layout.names > len(fields):
        raise ReadError(f"{where}: {len(fields)} columns, where {layout.where} has {layout.names} names")
    return [fields[k] for k in layout.columns]


def is_row(fields: list[str], layout: Layout) -> bool:
    """Whether a line before the first row is one, perhaps with a slip in it, and is no title or header."""
    numbers = [k < len(fields) and bool(NUMBER.match(fields[k])) for k in layout.columns]
    return bool(NUMBER.match(fields[0])) or sum(numbers) >= 2


def numbers_of(fields: list[str], where: str) -> list[float]:
    for field in fields:
        if not NUMBER.fullmatch(field):
            hint = " (write it with a decimal point, and no commas)" if "," in field else ""
            raise ReadError(f"{where}: {field!r} is not a number{hint}")
    numbers = [float(field.lower().replace("d", "e")) for field in fields]
    if not (np.all(np.isfinite(numbers)) and numbers[2] > 0):
        raise ReadError(f"{where}: the values must be finite and the error positive, but they are {fields}")
    return numbers


def absurdity(time: NDArray[np.float64], value: NDArray[np.float64], error: NDArray[np.float64]) -> str:
    """Why columns that no header has named cannot be these three, or an empty string."""
    def is_ordered(column: NDArray[np.float64]) -> bool:
        steps = np.diff(column)
        return bool(steps.size >= 9 and max(np.mean(steps > 0), np.mean(steps < 0)) > 0.9)

    def is_julian(column: NDArray[np.float64]) -> bool:
        return bool(np.all((2.4e6 < column) & (column < 2.5e6)))

    is_count = bool(np.all(np.diff(time) == 1)) and time[0] in (0, 1)
    for name, column in [("second", value), ("third", error)]:
        if is_julian(column) and not is_julian(time) or is_ordered(column) and (is_count or not is_ordered(time)):
            return f"the {name} looks like the time"
    if time.size >= 5 and np.median(error) > 5 * np.ptp(value):
        return "the third is far greater than any change in the second"
    return "the first hardly changes" if time.size >= 5 and np.unique(time).size <= time.size / 5 else ""


def read_photometry(path: Path, kind: str | None = None) -> Photometry:
    """`kind` is "flux" or "mag". Without it, the header must say which."""
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise ReadError(f"{path}: {error.strerror}") from error
    rows: dict[str, list[float]] = {}
    layout, width = Layout(), 0
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        where, is_comment = f"{path}, line {number}", line.lstrip().startswith(COMMENT_MARKS)
        if SPREADSHEET_ERROR.match(line):
            raise ReadError(f"{where}: the time is a spreadsheet's error")
        try:
            fields = fields_of(line.lstrip("#!% \xa0") if is_comment else line)
            names = [] if rows else fields_of(UNITS.sub("", line).lstrip("#!% \xa0"))
        except csv.Error as error:
            raise ReadError(f"{where}: {error}") from error
        if is_comment or not any(fields) or not (rows or is_row(fields, layout)):
            layout = layout_named_by(names, kind, where, is_comment) or layout
        else:
            rows[where] = numbers_of(chosen(fields, layout, where), where)
            # With a value missing, a later column would be read in its place.
            width = width or sum(1 for field in fields if NUMBER.fullmatch(field))
            if len(fields) < width:
                raise ReadError(f"{where}: {len(fields)} columns, where the first row has {width}")
    if not rows:
        raise ReadError(f"{path}: there are no rows of numbers")
    if kind and layout.kind and kind != layout.kind:
        raise ReadError(f"{layout.where}: the header says {layout.kind}, but the file was given with --{kind}")
    kind = kind or layout.kind
    if kind is None:
        raise ReadError(f"{path}: no header says whether it has fluxes or magnitudes; give it with --flux or --mag")
    time, value, sigma = np.array(list(rows.values())).T
    if not layout.names and (reason := absurdity(time, value, sigma)):
        raise ReadError(f"{path}: its first three columns are not time, {kind} and error, since {reason}; "
                        f"name the columns in a header, such as '# {kind} err time'")
    if kind == "flux":
        return Photometry(path.name, time, value, sigma)
    for where, row in rows.items():
        if abs(row[1]) > 60:
            raise ReadError(f"{where}: {row[1]:g} is no magnitude")
    flux = 10 ** (0.4 * (ZERO_POINT - value))
    return Photometry(path.name, time, flux, 0.4 * np.log(10) * flux * sigma)
