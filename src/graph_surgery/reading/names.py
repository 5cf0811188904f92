"""Recognise names that are spelt in two ways, that are missing, or that list several nodes."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import chain

from graph_surgery.reading.notes import Note
from graph_surgery.support.errors import NetworkError

_INVISIBLE = {0xA0: " ", 0x200B: None, 0xAD: None}  # no-break space, zero width, soft hyphen
_SPREADSHEET_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!"}
BLANKS = frozenset({"", *_SPREADSHEET_ERRORS})
FILLERS = BLANKS | {"-", "–", "—", ".", ":", "--", "->", "=>", "→"}  # padding between names
_UNKNOWN = ("n/a", "n.a.", "null", "none", "missing", "unknown", "unk", "unidentified", "unid")
_UNMARKED = ("unmarked", "unringed", "unbanded", "untagged")
_CASES = (str.lower, str.upper, str.capitalize)
NOT_AVAILABLE = frozenset(
    {"NA", "na", "<NA>", "NaN", "nan", "NaT", "?", "??", "???", "-", "--", "–", "—", "."}
    | {spell(word) for word in _UNKNOWN + _UNMARKED for spell in _CASES}
)
_DESCRIBED = re.compile(rf"(unknown|unk|unidentified|unid|{'|'.join(_UNMARKED)})[ _.-]\D+", re.I)
_NOBODY = re.compile(
    r"(it)?self|no[ _-]?(one|body|partner|focal subject)|alone|nil|all|every(one|body)|group"
    r"|others?|not[ _-]?(seen|visible|applicable)|out[ _-]of[ _-](sight|view)",
    re.I,
)
# A whole number as pandas (3.0), R (1e+05) or numpy (3.000e+00) writes it. 007 is no such number.
_FLOAT = re.compile(r"-?((0|[1-9]\d{0,17})\.0+|\d(\.\d{1,20})?[eE]\+[01]\d)")
# A long number as a spreadsheet shows and saves it, with its last digits lost.
_ROUNDED = re.compile(r"\d[.,]\d{1,9}[eE]\+(1[1-9]|2\d)")
LIST_MARK = re.compile(r"\s*[,;|&+/\n]\s*|\s+(?:and|or)\s+")
ANY_MARK = re.compile(r"[\s,;|&+/]+")
_SEPARATOR = re.compile(r"\s*[,;|]\s*(?:(?:and|&)\s+)?|\s+(?:[+&/-]|and)\s+")
_INNER_MARKS = "/+&-_"  # These may also be part of a name, as in the leg bands R/B.


def one_spelling(names: Sequence[str], notes: list[Note]) -> list[str]:
    """Give names that differ only in invisible ways the spelling that came first."""
    if "".join(names).isascii():
        return list(names)
    first: dict[str, str] = {}
    usual = [
        first.setdefault(unicodedata.normalize("NFC", name).translate(_INVISIBLE), name)
        for name in names
    ]
    if example := next((one for name, one in zip(names, usual, strict=True) if name != one), None):
        notes.append(Note("encodings", name=example))
    return usual


def whole_numbers(names: Sequence[str], notes: list[Note], mixed: bool = False) -> list[str]:
    """Write ids such as 3.0 and 1e+05 as integers, if `mixed` or an id has two spellings."""
    if not any(mark in "".join(names) for mark in ".+"):
        return list(names)
    if rounded := next(filter(_ROUNDED.fullmatch, names), None):
        raise NetworkError(
            f"The id {rounded!r} is a long number that a spreadsheet has rounded to scientific "
            "notation, so that different ids may have become one. Export the original again, with "
            "that column formatted as text."
        )
    values = {name: Decimal(name) for name in filter(_FLOAT.fullmatch, names)}
    whole = {name: str(int(value)) for name, value in values.items() if value == int(value)}
    plain = [whole.get(name, name) for name in names]
    if not whole or not (mixed or len(set(plain)) < len(set(names))):
        return list(names)
    name, number = next(iter(whole.items()))
    notes.append(Note("spellings", name=name, number=number))
    return plain


def unavailable(names: Collection[str]) -> set[str]:
    """The names that mean an unknown individual. Among two-letter codes, NA is a real name."""
    known = set(names) - NOT_AVAILABLE - BLANKS
    codes = [name for name in known if len(name) == 2 and name.isalpha()]
    cases = {"NA": str.isupper, "na": str.islower}
    coded = {word for word, alike in cases.items() if 2 * sum(map(alike, codes)) > len(known)}
    return (set(names) & NOT_AVAILABLE) - coded


def stands_for_several(name: str) -> bool:
    """Whether a name such as "unknown adult female" may cover several. UNK_1 does not."""
    return bool(_DESCRIBED.fullmatch(name))


def placeholders(names: Sequence[str]) -> list[str]:
    """The names that look like codes for nobody: SELF, or -1 and 999 far outside the other ids."""
    codes = [name for name in names if re.fullmatch(r"([-−]\d+|9{2,})(\.0)?", name)]
    ids = [name.removesuffix(".0") for name in set(names).difference(codes)] if codes else []
    if len(codes) > 4 or len(ids) <= len(codes):  # Then negative numbers are ids like any other.
        codes = []
    highest = max((float(name) for name in ids if name.isdecimal()), default=0)
    codes = [code for code in codes if code[0] != "9" or float(code) > 2 * highest]
    return [*filter(_NOBODY.fullmatch, names), *codes]


def lists_of_nodes(names: Sequence[str], mark: re.Pattern[str]) -> Iterator[int]:
    """The positions of names such as "Ann, Bo", which are made of other nodes' names."""
    known = set(names)
    for position, name in enumerate(names):
        parts = set(mark.split(name)) - {""}
        if len(parts) > 1 and parts <= known:
            yield position


def often_lists(names: Sequence[str]) -> bool:
    """Whether too many names consist of other names to be chance, as "Mary Ann" may be."""
    count = sum(1 for _ in lists_of_nodes(names, ANY_MARK))
    return count > 1 and 5 * count > len(names)


def split_lists(cells: list[str]) -> list[list[str]]:
    """Split each cell into names, at punctuation or else blanks. Non-lists give empty lists."""
    cells = [cell.strip("[](){} ") for cell in cells]
    parts = [_SEPARATOR.split(cell) for cell in cells]
    if max(map(len, parts), default=0) < 2:
        spaced = [cell.split() for cell in cells]
        marked = ([cell.split(mark) for cell in cells] for mark in _INNER_MARKS)
        parts = next(filter(_are_lists, chain([spaced], marked)), spaced)
        words = [word for part in parts for word in part if word]
        if len(set(words)) == len(words):  # no word recurs, so these are names such as Mary Ann
            return [[] for _ in cells]
    return [[name.strip("'\"") for name in part if name] for part in parts]


def _are_lists(parts: list[list[str]]) -> bool:
    """Whether split cells are lists: lengths vary, and a first item recurs later in another."""
    filled = [part for part in parts if any(part)]
    later = {name for part in filled for name in part[1:]}
    return len(set(map(len, filled))) > 1 and any(part[0] in later for part in filled)


def lookalikes(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Pairs of names that differ only in case, blanks or a final point."""
    if "".join(names).encode(errors="replace").isdigit():
        return
    seen: dict[str, str] = {}
    for name in names:
        look = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        look = look.removesuffix(",0")  # a float, where decimals follow a comma
        if (twin := seen.setdefault(look, name)) != name:
            yield twin, name
