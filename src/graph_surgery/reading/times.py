"""Dates and times as people write them, and the year, month, day or hour of each."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from graph_surgery.reading.numerals import numbered
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError

PERIODS = {"year": "Y", "month": "M", "day": "D", "hour": "h"}  # numpy's units
DAY = 86400
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?"
CLOCK = re.compile(_CLOCK, re.I)
DATE = re.compile(
    rf"(?:X?\d{{1,4}}(?P<mark>[-/.])(?:\d\d?|{_MONTH})(?P=mark)\d{{1,4}}"
    rf"|\d\d?[ -]?{_MONTH}(?:[ -]?\d{{2,4}})?|{_MONTH} \d\d?,? \d{{4}})(?:[ T]+{_CLOCK})?",
    re.I,
)
_NUMERIC = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%Y %m")
_FORMATS = (*_NUMERIC, "%d %b %Y", "%d %b %y", "%b %d %Y", "%Y %b %d", "%b %Y")
_DIGITS = {4: "%Y", 8: "%Y%m%d", 12: "%y%m%d%H%M%S", 14: "%Y%m%d%H%M%S"}
_D, _M, _HM = r"(0[1-9]|[12]\d|3[01])", r"(0[1-9]|1[0-2])", r"([01]\d|2[0-3])[0-5]\d"
_FULL_DATE = rf"(({_D}{_M}|{_M}{_D})(19|20)\d\d|(19|20)\d\d{_M}{_D})({_HM}([0-5]\d)?)?"
_SHORT_DATE = rf"(({_D}{_M}|{_M}{_D})\d\d|\d\d{_M}{_D})({_HM})?"
_PACKED = (_FULL_DATE, _SHORT_DATE, rf"{_HM}([0-5]\d)?")  # dates and times without separators
_BY_CHANCE = 12  # Fewer counts of seconds than this may well all look like times of day.
_UNIX = 1e8  # Smaller numbers of seconds are not taken as Unix times.


def is_time(cell: str) -> bool:
    """Whether this is a date, a time of day, or both."""
    return bool(DATE.fullmatch(cell) or CLOCK.fullmatch(cell))


def periods(cells: Sequence[str], period: str, title: str) -> list[str]:
    """Each cell's period as ISO 8601 writes it, such as 2031-03, so that they sort by time."""
    readings = in_seconds(cells, title, years=period == "year")
    dated = any(map(DATE.fullmatch, cells[:1])) or abs(readings[0]).max() > _UNIX
    clocks = bool(CLOCK.fullmatch(cells[0]))
    if not dated and not all(re.fullmatch(r"19\d\d", cell) for cell in cells):
        if period in ("year", "month") or (clocks and period == "day"):
            raise NetworkError(f"{title} has no dates, so {cells[0]!r} has no {period}.")
        return [str(int(k)) for k in readings[0] // (DAY if period == "day" else 3600)]
    if period == "hour" and not (readings[0] % DAY).any():
        raise NetworkError(f"{title} has no times of day, so {cells[0]!r} has no hour.")
    starts = [one.astype("M8[s]").astype(f"M8[{PERIODS[period]}]") for one in readings]
    if period in ("day", "hour") and len(starts) > 1:  # Both orders give the same groups.
        return [
            CLOCK.sub("", cell).strip(" T")
            + (f" {int(time % DAY // 3600):02}h" if period == "hour" else "")
            for cell, time in zip(cells, readings[0], strict=True)
        ]
    return np.datetime_as_string(unambiguous(starts, cells, title)).tolist()


def in_iso(cells: Sequence[str], title: str, clock: bool) -> list[str]:
    """Write each cell as "2031-03-01 07:30:00", or with `clock` as only the time of day."""
    cells = [re.sub(r"T(\d\d)$", r" \1:00", cell) for cell in cells]  # as `periods` writes hours
    moments = unambiguous(in_seconds(cells, title), cells, title)
    texts = np.datetime_as_string(moments.astype("M8[s]")).tolist()
    dated = DATE.fullmatch(cells[0]) or re.fullmatch(r"\d{4}-\d\d", cells[0])
    if not (CLOCK.search(cells[0]) if clock else dated):
        raise NetworkError(f"{title} has {cells[0]!r}, which is no {'time' if clock else 'date'}.")
    return [text[11:] if clock else text.replace("T", " ") for text in texts]


def unambiguous(readings: list[np.ndarray], cells: Sequence[str], title: str) -> np.ndarray:
    """The result that all orders of day and month share. It is an error if they differ."""
    for other in readings[1:]:
        if (differs := other != readings[0]).any():
            raise NetworkError(
                f"The dates in {title} are ambiguous: in {cells[int(differs.argmax())]!r}, the day "
                "may come first or not. Write them as 2031-03-01."
            )
    return readings[0]


def in_seconds(cells: Sequence[str], title: str, years: bool = False) -> list[Floats]:
    """The cells in seconds, for each order of day, month and year that fits them all.

    They are the times on the clock, whatever its offset from UTC.
    """
    texts = pd.Series(cells, dtype=object)
    numbers = pd.to_numeric(texts, errors="coerce").to_numpy(float)
    if np.isfinite(numbers).all():
        if numbers.min() > 20_000 and numbers.max() < 60_000 and (np.ptp(numbers) < 3000 or years):
            raise NetworkError(
                f"It is ambiguous whether {cells[0]!r}, in {title}, counts seconds or a "
                "spreadsheet's days. Write it as 2031-03-01 07:30, or give a window without a unit."
            )
        lengths = set(map(len, cells))
        form = _DIGITS.get(lengths.pop()) if len(lengths) == 1 else None
        found = _parsed(texts, form) if form and (years or form != "%Y") else numbers
        plausible = abs(found) < 4e9  # the years 1843 to 2096
        if found is not numbers and plausible.all():
            return [found]
        if found is not numbers and plausible.mean() > 0.5:
            raise _no_time(cells[int(plausible.argmin())], title)
        padded = any(cell.startswith("0") for cell in cells)
        if (packed := packed_form(cells)) and (
            padded or packed == _FULL_DATE or len(cells) >= _BY_CHANCE
        ):
            raise NetworkError(
                f"It is ambiguous whether {cells[0]!r}, in {title}, counts seconds, or is a time "
                "or a date without separators. Write it as 07:30 or 2031-03-01. For seconds, give "
                "a window without a unit."
            )
        return [numbers / (1000 if numbers.min() > 1e11 else 1)]
    clock = texts.str.extract(CLOCK)
    hours, minutes, seconds = (clock[k].astype(float).fillna(0).to_numpy() for k in range(3))
    half = clock[3].fillna("").str.lower().to_numpy()
    hours = np.where(half == "", hours, hours % 12 + 12 * (half == "pm"))
    time = 3600 * hours + 60 * minutes + seconds
    codes, days = numbered(texts.str.replace(CLOCK, "", regex=True).str.rstrip(" T").tolist())
    if days == [""]:
        return [time]
    words = pd.Series([" ".join(re.findall(rf"\d+|(?={_MONTH})...", day.lower())) for day in days])
    forms = (*_FORMATS, "%y %m %d") if "-" in days[0] else _FORMATS
    tried = [_parsed(words, form)[codes] + time for form in forms]
    if whole := [one for one in tried if np.isfinite(one).all()]:
        return whole
    odd = cells[int(np.isnan(min(tried, key=lambda one: np.isnan(one).sum())).argmax())]
    raise _no_time(odd, title)


def packed_form(cells: Sequence[str]) -> str | None:
    """The pattern of times such as 0730 or dates such as 01012031, if all cells fit one."""
    width = max(map(len, cells))
    width += width % 2  # A spreadsheet drops the leading zero.
    if min(map(len, cells)) < width - 1:
        return None
    fitting = (form for form in _PACKED if all(re.fullmatch(form, c.zfill(width)) for c in cells))
    return next(fitting, None)


def utc_offsets(cells: Sequence[str], title: str) -> Floats:
    """The seconds by which each cell's clock is ahead of UTC, or 0 if all name the same zone."""
    parts = pd.Series(cells, dtype=object).str.extract(rf"{_CLOCK}(.*?(?-i:[A-Z]{{3,}})$)?", re.I)
    codes, zones = numbered((parts[4].fillna("") + parts[5].fillna("")).tolist())
    # In spans such as 07:30-07:45, what looks like an offset is the end.
    is_span = len(zones) > 2 and all(re.search(r"(?<![\d:T])\d\d?:\d\d ?-", c) for c in cells)
    if len(zones) == 1 or is_span:
        return np.zeros(len(cells))
    offsets = []
    for k, zone in enumerate(zones):
        if not (match := re.fullmatch(r"Z|UTC|GMT|([+-])(\d\d):?(\d\d)?", zone, re.I)):
            raise NetworkError(
                f"The times in {title} are in several zones, and {cells[(codes == k).argmax()]!r} "
                "has no offset from UTC. Write each as 2031-03-01 07:30+01:00."
            )
        sign, hours, minutes = match.groups("0")
        offsets.append((-60 if sign == "-" else 60) * (60 * int(hours) + int(minutes)))
    return np.array(offsets, float)[codes]


def _no_time(cell: str, title: str) -> NetworkError:
    return NetworkError(
        f"{title} has {cell!r}, which is no date or time, or has a mistyped year. Write "
        "2031-03-01 07:30."
    )


def _parsed(texts: pd.Series, form: str) -> Floats:
    moments = pd.to_datetime(texts, format=form, errors="coerce")
    seconds = (moments.to_numpy("M8[s]") - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    return np.where(abs(seconds) < 9.2e9, seconds, np.nan)  # the years 1678 to 2261
