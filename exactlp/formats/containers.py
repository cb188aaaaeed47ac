"""Compressed files, and the limit on what any file may unpack to."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from exactlp.errors import InputError

MAX_BYTES = 256 * 2**20  # of one file, after decompression
CHUNK = 2**20

_KEPT_AT_ONCE = 32  # chunks
_INPUT = 2**16  # bytes that a decompressor gets at a time
_XZ_MEMORY = 2**28  # four times what `xz -9` needs
_MAGIC = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)").match


def too_large(file: str) -> InputError:
    return InputError(f"the file holds more than {MAX_BYTES // 2**20} MiB of text, which is the limit", file)


def compression_of(data: bytes) -> str | None:
    magic = _MAGIC(data)
    return magic.lastgroup if magic else None


def decompressed(data: bytes, file: str) -> bytes:
    """What gzip, bzip2 or xz data hold. Other data are returned as they are."""
    kind = compression_of(data)
    if kind is None:
        return data
    chunks = _chunks(data, kind, file)
    start = b"".join(islice(chunks, _KEPT_AT_ONCE))
    # The rest is measured before it is kept, so that a small file cannot fill the memory.
    return b"".join(_chunks(data, kind, file)) if sum(map(len, chunks)) else start


def _decompressor(kind: str) -> tuple[Callable[[], Any], type[Exception]]:
    """What makes a decompressor for one stream, and what that raises for damaged data."""
    if kind == "gzip":
        import zlib

        return lambda: zlib.decompressobj(wbits=16 + zlib.MAX_WBITS), zlib.error
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor, OSError
    import lzma

    return lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ, memlimit=_XZ_MEMORY), lzma.LZMAError


def _chunks(data: bytes, kind: str, file: str) -> Iterator[bytes]:
    try:
        start_stream, damage = _decompressor(kind)
    except ImportError:
        raise InputError(f"this Python was built without {kind}: decompress the file first", file) from None
    size, pending = 0, bytearray()
    try:
        for piece in _pieces(data, start_stream):
            size += len(piece)
            if size > MAX_BYTES:
                raise too_large(file)
            pending += piece
            if len(pending) >= CHUNK:
                yield bytes(pending)
                pending.clear()
    except EOFError:
        raise InputError(f"the {kind} file is cut short", file) from None
    except damage as error:
        raise InputError(f"the {kind} file is damaged or cannot be unpacked: {error}", file) from None
    yield bytes(pending)


def _pieces(data: bytes, start_stream: Callable[[], Any]) -> Iterator[bytes]:
    """The output of each stream in turn. Python's own bz2 and xz files would drop a damaged later one in silence."""
    position = 0
    content = re.compile(rb"[^\0]").search  # zeros may pad a stream
    while start := content(data, position):
        stream, position, is_full = start_stream(), start.start(), False
        while not stream.eof:
            if is_full:
                given = getattr(stream, "unconsumed_tail", b"")  # zlib hands back what it has not read
            elif given := data[position : position + _INPUT]:
                position += len(given)
            else:
                raise EOFError
            piece = stream.decompress(given, CHUNK)
            is_full = len(piece) == CHUNK
            yield piece
        position -= len(stream.unused_data)
