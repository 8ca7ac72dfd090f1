"""From a path, a stream or pasted text to characters, within the limits."""

import codecs
import re
from os import PathLike
from pathlib import Path
from typing import Any

from thermomix.reading.options import advice

MAX_BYTES = 20_000_000
MAX_ROWS = 100_000
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls or a protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"7z\xbc\xaf": "compressed",
    b"Rar!": "compressed",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"MATLAB 5": "a MATLAB file",
    b"CPYA": "an Origin project",
    b"PAR1": "a Parquet file",
}
OTHER_TEXTS = {
    r"\A\s*\{\\rtf": "an RTF document",
    r"\\begin\{(tabular|longtable)|&.*\\\\\s*\n.*&.*\\\\": "a LaTeX table",
    r"\A\s*(\{\s*\"|\[\s*[{\[])": "JSON",
    r"(?i)\A\s*<(?s:.{0,500}?)\b(html|table)\b[ >]": "a web page (HTML)",
    r"\A\s*<(?s:.{0,500}?)(Workbook|office:document)\b": "a spreadsheet saved as XML",
}


def not_read(kind: str) -> ValueError:
    return ValueError(f"This file is {kind}, which cannot be read. Save the table as CSV or xlsx.")


def too_many_rows() -> ValueError:
    return ValueError(f"There are more than {MAX_ROWS:,} rows, which is the limit. Split the file.")


def content_of(source: Any) -> tuple[str, bytes | str]:
    """A name to cite, and the content. A string with a line break in it is pasted text."""
    content: bytes | str
    if isinstance(source, str) and ("\n" in source or "\r" in source or not source.strip()):
        name, content = "pasted text", source
    elif isinstance(source, str | PathLike):
        path = Path(source).expanduser()
        try:
            with path.open("rb") as stream:
                name, content = path.name, stream.read(MAX_BYTES + 1)
        except OSError as error:
            raise ValueError(f"Cannot read {str(source)!r:.200}: {error.strerror}.") from None
    elif isinstance(source, bytes | bytearray | memoryview):
        name, content = "uploaded data", bytes(source)
    elif hasattr(source, "read"):
        name, content = Path(str(getattr(source, "name", "a stream"))).name, source.read(MAX_BYTES + 1)
    else:
        raise ValueError(f"source = {source!r:.60}: expected a path, text, bytes, an open file or a DOI.")
    if len(content) > MAX_BYTES:
        raise ValueError(f"{name} is larger than {MAX_BYTES // 1_000_000} MB, which is the limit.")
    return name, content


def decode(content: bytes | str, encoding: str | None, notes: list[str]) -> str:
    text = content if isinstance(content, str) else _decode(content, encoding, notes)
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise ValueError("This is not a text file. Save it as CSV or xlsx.")
    if not text.strip():
        raise ValueError("The file is empty.")
    return text


def refuse_other_formats(text: str) -> None:
    start = re.sub(r"(?m)(?<=^.{300}).+", "", text[:5000])
    for pattern, kind in OTHER_TEXTS.items():
        if re.search(pattern, start) and "DataReport" not in text[:5000]:
            raise not_read(kind)


def _decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    for start, kind in OTHER_FORMATS.items():
        if content.startswith(start):
            raise not_read(kind)
    encoding = encoding or next((name for mark, name in MARKS if content.startswith(mark)), None)
    for offset, name in [(1, "utf-16-le"), (0, "utf-16-be")]:  # without a mark, every other byte is zero
        if not encoding and content[offset:2000:2].count(0) > len(content[:2000]) / 4:
            encoding = name
    try:
        return content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"encoding = {encoding!r}: Python knows no such text encoding.") from None
    except UnicodeError:
        if encoding:
            raise ValueError(
                f"The file is not valid {encoding}. Name its encoding: {advice(encoding='cp1252')}."
            ) from None
    damaged = content.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", damaged)) > 2 * damaged.count("\ufffd"):
        notes.append("The file is UTF-8 but for a few bytes, which were read as \ufffd.")
        return damaged
    notes.append(
        f"The file is not UTF-8, and was read as Windows-1252. If names look wrong, use {advice(encoding='cp1251')} or the like."
    )
    return content.decode("cp1252", errors="replace")
