"""The one place that reads input. Whatever saved the file, readers get the same clean text."""

from __future__ import annotations

import codecs
import io
import os
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from itertools import islice

from exactlp.errors import InputError, InputWarning, located
from exactlp.model.rational import excerpt

MAX_BYTES = 256 * 2**20  # of one file, after decompression

_CHUNK = 2**20
_GZIP = b"\x1f\x8b"
_MARKS = (  # UTF-32 comes first, since its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or a document: save it as text or CSV",
    b"BZh91AY": "compressed with bzip2: decompress it, or use gzip",
    b"\xfd7zXZ": "compressed with xz: decompress it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: decompress it, or use gzip",
    _GZIP: "compressed twice: decompress it once",
}
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 32))]
_LOOKALIKES = {
    "\N{MINUS SIGN}": "-",
    **dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{FIGURE SPACE}\N{THIN SPACE}", " "),
    **dict.fromkeys("\N{ZERO WIDTH NO-BREAK SPACE}\N{ZERO WIDTH SPACE}", ""),
    **dict.fromkeys("\N{NEXT LINE}\N{LINE SEPARATOR}\N{PARAGRAPH SEPARATOR}", "\n"),
}
_MAX_ACCENTS = 200  # on one letter; normalising them takes quadratic time


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """The text of a file or pipe, decompressed, decoded and cleaned. Every failure is an `InputError`."""
    file = os.fspath(path)
    try:
        data = _read_bytes(file)
        if data.startswith(_GZIP):
            data = _decompress(data, file)
        return clean(_decode(data, file, encoding), file)
    except MemoryError:
        raise InputError("there is not enough memory to read this file", file) from None


def clean(text: str, file: str | None = None) -> str:
    """Make line ends `\\n`, accents composed, and Unicode's minus sign and no-break spaces plain."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text
    for fancy, plain in _LOOKALIKES.items():
        text = text.replace(fancy, plain)
    for run in re.finditer(f"[^\\x00-\\x7f]{{{_MAX_ACCENTS},}}", text):
        accents = 0
        for character in run[0]:
            accents = accents + 1 if unicodedata.category(character) == "Mn" else 0
            if accents > _MAX_ACCENTS:
                line = text.count("\n", 0, run.start()) + 1
                raise InputError(f"one letter has more than {_MAX_ACCENTS} accents, which is the limit", file, line)
    return unicodedata.normalize("NFC", text)


def suggest(name: str, names: Iterable[str]) -> str:
    """`; did you mean 'x'?` for the name that is nearest to a mistyped one, or nothing if none is near."""
    import difflib
    import heapq

    wanted = name.casefold()[:100]
    pairs = {wanted[k : k + 2] for k in range(len(wanted) - 1)} | {wanted[:1]}

    def likeness(other: str) -> int:
        folded = other.casefold()[:100]
        return 1000 * (folded == wanted) + 2 * sum(map(folded.__contains__, pairs)) - abs(len(folded) - len(wanted))

    # Shared pairs of letters make a short list cheaply; only that list gets the slow comparison.
    near = {other.casefold()[:100]: other for other in reversed(heapq.nlargest(50, names, key=likeness))}
    best = difflib.get_close_matches(wanted, near, n=1, cutoff=0.5 if len(wanted) <= 2 else 0.6)
    return f"; did you mean {excerpt(near[best[0]])}?" if best else ""


def warn(cause: str, file: str | None = None, line: int | None = None) -> None:
    """Say which of several possible readings was taken."""
    warnings.warn(InputWarning(located(cause, file, line)), stacklevel=2)


def _too_large(file: str) -> InputError:
    return InputError(f"the file holds more than {MAX_BYTES // 2**20} MiB of text, which is the limit", file)


def _chunks(stream: io.BufferedIOBase, file: str) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        if size > MAX_BYTES:
            raise _too_large(file)
        yield chunk


def _read_bytes(file: str) -> bytes:
    if os.path.isdir(file):
        raise InputError("this is a directory, not a file", file)
    try:
        stream = open(file, "rb")  # noqa: SIM115
    except FileNotFoundError:
        raise InputError("there is no such file" + _suggest_file(file), file) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the file: {getattr(error, 'strerror', error)}", file) from None
    try:
        with stream:
            if os.fstat(stream.fileno()).st_size > MAX_BYTES:
                raise _too_large(file)
            return b"".join(_chunks(stream, file))
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", file) from None


def _suggest_file(file: str) -> str:
    folder, name = os.path.split(file)
    try:
        return suggest(name, os.listdir(folder or "."))
    except OSError:
        return ""


def _decompress(data: bytes, file: str) -> bytes:
    import gzip
    import zlib

    try:
        chunks = _chunks(gzip.GzipFile(fileobj=io.BytesIO(data)), file)
        start = b"".join(islice(chunks, 16))
        # The rest is measured before it is kept, so that a small file cannot fill the memory.
        if not sum(map(len, chunks)):
            return start
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read()
    except EOFError:
        raise InputError("the gzip file is cut short", file) from None
    except (OSError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged: {error}", file) from None


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark shows in where the zero bytes fall, since our formats are mostly ASCII."""
    sample = data[:4096]
    if b"\0" not in sample:
        return None
    pattern = "".join("0" if 2 * sample[k::4].count(0) > len(sample[k::4]) else "x" for k in range(4))
    return {"x000": "UTF-32-LE", "000x": "UTF-32-BE", "x0x0": "UTF-16-LE", "0x0x": "UTF-16-BE"}.get(pattern)


def _decode(data: bytes, file: str, given: str | None) -> str:
    for magic, kind in _CONTAINERS.items():
        if data.startswith(magic):
            raise InputError(f"this file is {kind}", file)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or given or _wide_encoding(data)
    try:
        text = data.decode(encoding or "UTF-8")
    except LookupError:
        raise InputError(f"there is no encoding called {excerpt(str(given))}") from None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the file is cut short or damaged: not {encoding} at byte {error.start}", file) from None
        text = data.decode("Windows-1252", "replace")
        if "\N{REPLACEMENT CHARACTER}" in text:
            raise InputError("the file is binary, or in an unknown encoding: save it as UTF-8 text", file) from None
        if not data.decode("UTF-8", "ignore").isascii():
            line = data.count(b"\n", 0, error.start) + 1
            warn("this line is not UTF-8, though other parts seem to be; all is read as Windows-1252", file, line)
    text = text.removesuffix("\x1a")  # the end-of-file mark of DOS
    for control in _CONTROLS:
        if (position := text.find(control)) >= 0:
            line = text.count("\n", 0, position) + 1
            raise InputError(f"this is binary, not plain text: it holds the control character {control!r}", file, line)
    return text
