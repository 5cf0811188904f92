"""From a path to bytes, and from bytes to text."""

import bz2
import codecs
import gzip
import lzma
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any, TypeVar

from graph_surgery.reading import limits
from graph_surgery.reading.notes import Note
from graph_surgery.support.errors import NetworkError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PACKINGS: dict[str, tuple[bytes, Any]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh\d1AY", bz2.open),
    "xz": (rb"\xfd7zXZ", lzma.open),
}
_STRAY = re.compile("[\udc80-\udcff]")
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gbk", "cp949", "mac_roman"]

T = TypeVar("T")


@dataclass
class Content:
    """The bytes of a file, which can also be read as text or as a zip archive."""

    data: bytes
    encoding: str | None
    notes: list[Note]
    _results: dict[Hashable, Any] = field(default_factory=dict)  # shared by its copies

    def once(self, parse: Callable[..., T], *arguments: Hashable) -> T:
        """The result of `parse(self, *arguments)`, which is kept for the other readings tried."""
        if (parse, arguments) not in self._results:
            self._results[parse, arguments] = parse(self, *arguments)
        return self._results[parse, arguments]

    @cached_property
    def text(self) -> str:
        return decode(self.data, self.encoding, self.notes)

    @cached_property
    def start(self) -> str:
        """The beginning of the text, which is enough to recognise its format."""
        return self.text[:20_000].lstrip()

    @cached_property
    def members(self) -> list[str]:
        """The names of the files in it, if it is a zip archive."""
        if not self.data.startswith(b"PK\x03\x04"):
            return []
        with reporting_damage("workbook or archive"):
            limits.check_size(sum(member.file_size for member in self._archive.infolist()))
            return self._archive.namelist()

    def member(self, name: str) -> bytes:
        with reporting_damage("workbook or archive"), self._archive.open(name) as file:
            return file.read(limits.MAX_BYTES)

    @cached_property
    def _archive(self) -> zipfile.ZipFile:
        return zipfile.ZipFile(BytesIO(self.data))


@contextmanager
def reporting_damage(what: str) -> Iterator[None]:
    """Report any error of a parsing library as a damaged file, and silence its warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except NetworkError:
        raise
    except Exception as error:
        raise NetworkError(f"The {what} is damaged and cannot be read: {error}.") from error


def read_bytes(path: Path) -> bytes:
    """The content of a file, unpacked if it is gzip, bzip2 or xz."""
    try:
        if path.is_file() and path.stat().st_size > limits.MAX_BYTES:
            limits.check_size(path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(limits.MAX_BYTES + 1)
    except OSError as error:
        raise NetworkError(f"Cannot open the file: {error.strerror}.") from error
    for name, (start, unpack) in _PACKINGS.items():
        if re.match(start, content):
            try:
                content = unpack(BytesIO(content)).read(limits.MAX_BYTES + 1)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise NetworkError(f"The {name} file is damaged or cut short: {error}.") from error
            break
    limits.check_size(len(content))
    return content


def decode(content: bytes, encoding: str | None, notes: list[Note]) -> str:
    """Decode the bytes and normalise line ends. If the encoding is guessed, add a note."""
    if not encoding and _is_mostly_utf8(content):
        notes.append(Note("stray bytes"))
        content = _STRAY.sub(_recoded, content.decode("utf-8", "surrogateescape")).encode()
    encoding = encoding or _marked_encoding(content) or _guessed_encoding(content, notes)
    try:
        text = content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise NetworkError(f"The file is not {encoding} text. Set `--encoding …`.") from error
    text = text.replace("\ufeff", "").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    if any(chr(code) in text for code in range(9)):
        raise NetworkError("This is a binary file, in no format that can be read.")
    return text


def _is_mostly_utf8(content: bytes) -> bool:
    """Whether this is UTF-8 into which a few characters of a code page were pasted."""
    if content.isascii():
        return False
    text = content.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(text))
    return 0 < stray <= len(re.findall("[\xa0-\u024f]", text)) and "\x00" not in text


def _recoded(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    if start[1::2].count(0) > len(start) / 8 > start[::2].count(0):
        return "utf-16-le"
    if start[::2].count(0) > len(start) / 8 > start[1::2].count(0):
        return "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", start, re.I)
        return declared[1].decode() if declared else None
    return "utf-8"


def _guessed_encoding(content: bytes, notes: list[Note]) -> str:
    # A few names are too little for detection, so isolated accents are taken as Western European.
    western = not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content)
    encoding = "cp1252"
    if not western:
        from charset_normalizer import from_bytes

        best = from_bytes(content, cp_isolation=_CODE_PAGES).best()
        encoding = best.encoding if best else "latin-1"
    notes.append(Note("code page", encoding=encoding))
    return encoding
