"""The one place that reads input. Whatever saved the file, readers get the same clean text."""

from __future__ import annotations

import codecs
import io
import os
import re
import unicodedata
from collections.abc import Callable, Iterator

from exactlp.errors import InputError
from exactlp.formats import containers
from exactlp.formats.messages import suggest, warn
from exactlp.model.rational import excerpt

_ZIP = b"PK\x03\x04"
_DECLARED = re.compile(rb"[\\*] ?ENCODING=([\w-]+)").match  # by CPLEX
_MARKS = (  # UTF-32 comes first, since its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CONTAINERS = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted workbook, or a document: save it as .xlsx, text or CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: decompress it, or use gzip, bzip2 or xz",
}
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 32))]
_LOOKALIKES = {
    "\N{MINUS SIGN}": "-",
    **dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{FIGURE SPACE}\N{THIN SPACE}", " "),
    **dict.fromkeys("\N{ZERO WIDTH NO-BREAK SPACE}\N{ZERO WIDTH SPACE}", ""),
    **dict.fromkeys("\N{NEXT LINE}\N{LINE SEPARATOR}\N{PARAGRAPH SEPARATOR}", "\n"),
}
_MAX_ACCENTS = 200  # on one letter; normalising them takes quadratic time


def read_text(
    path: str | os.PathLike[str], encoding: str | None = None, glance: Callable[[str], object] | None = None
) -> str:
    """The text of a file or pipe, decompressed, decoded and cleaned. Every failure is an `InputError`.

    A workbook gives one sheet as CSV, and `glance` may refuse a long one from its top. `encoding` is that of a file
    that is not Unicode.
    """
    file = os.fspath(path)
    if encoding is not None:
        _check_encoding(encoding)
    try:
        data = containers.decompressed(_read_bytes(file), file)
        if data.startswith(_ZIP):
            from exactlp.formats.tables.workbook import sheet_text

            return clean(sheet_text(data, file, glance), file)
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


def _chunks(stream: io.BufferedIOBase, file: str) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(containers.CHUNK):
        size += len(chunk)
        if size > containers.MAX_BYTES:
            raise containers.too_large(file)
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
            if os.fstat(stream.fileno()).st_size > containers.MAX_BYTES:
                raise containers.too_large(file)
            return b"".join(_chunks(stream, file))
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", file) from None


def _suggest_file(file: str) -> str:
    folder, name = os.path.split(file)
    try:
        return suggest(name, os.listdir(folder or "."))
    except OSError:
        return ""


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
    if containers.compression_of(data):
        raise InputError("this file is compressed twice: decompress it once", file)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    if encoding is None and given is not None and (data.isascii() or b"\0" in data or not _is_utf8(data)):
        encoding = given  # one option serves all the files of a command, so it leaves those in UTF-8 alone
    if encoding is None and (declared := _DECLARED(data)) and not _is_utf8(data):
        encoding = declared[1].decode()
    try:
        text = data.decode(encoding or "UTF-8")
    except (LookupError, ValueError) as error:
        if encoding:
            raise _undecodable(data, file, encoding, error) from None
        _refuse_controls(data.decode("latin-1").removesuffix("\x1a"), file)
        from exactlp.formats.code_pages import decode_western

        text, doubt = decode_western(data, file)
        if doubt:
            warn(doubt[0], file, doubt[1])
    text = text.removesuffix("\x1a")  # the end-of-file mark of DOS
    _refuse_controls(text, file)
    return text


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _undecodable(data: bytes, file: str, encoding: str, error: Exception) -> InputError:
    if not isinstance(error, UnicodeDecodeError):
        return InputError(f"there is no text encoding called {excerpt(encoding)}", file)
    cause = f"the file is cut short, damaged or in another encoding: not {encoding} at byte {error.start}"
    return InputError(cause, file, data.count(b"\n", 0, error.start) + 1)


def _check_encoding(name: str) -> None:
    try:
        "a".encode(name)
    except (LookupError, ValueError, TypeError):
        cause = f"--encoding takes a name such as windows-1251 or shift_jis, and not {excerpt(str(name))}"
        raise InputError(cause) from None


def _refuse_controls(text: str, file: str) -> None:
    for control in _CONTROLS:
        if (position := text.find(control)) >= 0:
            line = text.count("\n", 0, position) + 1
            raise InputError(f"this is binary, not plain text: it holds the control character {control!r}", file, line)
