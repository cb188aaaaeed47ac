import bz2
import codecs
import gzip
import lzma
import os
import subprocess
import sys
import unicodedata
import warnings
import zipfile

import pytest

from exactlp.errors import InputError, InputWarning
from exactlp.formats import containers
from exactlp.formats.messages import suggest, warn
from exactlp.formats.text import read_text

CLEAN = "Minimize\n café: - 2 crème\nEnd\n"
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs the limits and devices of Linux")


def read(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    return read_text(tmp_path / "file")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings(tmp_path, encoding, mark, pack):
    assert read(tmp_path, pack((mark + CLEAN).encode(encoding))) == CLEAN


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("-", "\u2212").encode(),
        CLEAN.replace(" ", "\xa0").encode(),
        unicodedata.normalize("NFD", CLEAN).encode(),
        CLEAN.encode() + b"\x1a",
        gzip.compress(CLEAN[:5].encode(), mtime=0) + gzip.compress(CLEAN[5:].encode(), mtime=0),
    ],
)
def test_other_ways_of_saving(tmp_path, data):
    assert read(tmp_path, data) == CLEAN


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(CLEAN.encode(), mtime=0)[:-3], "cut short"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-8] + bytes(8), "damaged"),
        (CLEAN.encode("utf-16")[:-1], "cut short"),
        (codecs.BOM_UTF8 + b"caf\xe9 x", "not UTF-8"),
        (bytes(range(256)), "binary"),
        (b"x 1\n" + bytes(100), "binary"),
        (b"PK\x03\x04abc", "zip"),
        (("a" + "\u0301\u0316" * 500).encode(), "accents"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(tmp_path, data)
    assert caught.value.file == str(tmp_path / "file")


def test_bad_paths(tmp_path):
    (tmp_path / "model.lp").touch()
    for path, cause in [(tmp_path, "directory"), (tmp_path / "modle.lp", "mean 'model.lp'"), ("a\0b", "cannot read")]:
        with pytest.raises(InputError, match=cause):
            read_text(path)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_compressed_file_is_read_whole_or_refused(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(containers, "CHUNK", 4)
    monkeypatch.setattr(containers, "_INPUT", 7)
    stream = pack(CLEAN.encode() * 9)
    assert read(tmp_path, stream + stream + bytes(4)) == CLEAN * 18
    for data in (stream[:-1], stream + stream[:-9], stream + b"x" + stream, pack(stream)):
        with pytest.raises(InputError, match="cut short|damaged|twice"):
            read(tmp_path, data)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("words", ["Zürich Größe", "São_Paulo piña", "crème ±5 € 20m³", "x \\ ñòàëü"])
def test_western_words_need_no_option(tmp_path, words):
    assert read(tmp_path, words.encode("cp1252")) == words


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", "сталь чугун х1 Уфа"),
        ("koi8-r", "сталь"),
        ("cp866", "сталь"),
        ("cp1250", "mąka Łódź węgiel čaj řepa ječmen mléko_běžné Győr"),
        ("cp1253", "γάλα"),
        ("cp1254", "şeker buğday fındık"),
        ("cp1255", "חלב"),
        ("cp1257", "mėsa"),
        ("cp850", "Zürich café"),
        ("mac-roman", "Zürich"),
        ("shift_jis", "東京 鉄 パン"),
        ("gbk", "钢铁 米"),
        ("big5", "鋼鐵"),
        ("euc-kr", "서울"),
    ],
)
def test_other_code_pages_are_never_garbled_in_silence(tmp_path, encoding, words):
    for word in words.split():
        with warnings.catch_warnings(), pytest.raises((InputError, InputWarning), match="file:2: .*--encoding"):
            warnings.simplefilter("error")
            read(tmp_path, f"name\n{word} 1\n".encode(encoding))
        assert read_text(tmp_path / "file", encoding) == f"name\n{word} 1\n"


def test_the_option_is_suggested_and_leaves_unicode_alone(tmp_path):
    with pytest.raises(InputError, match="windows-1251 for 'сталь'"):
        read(tmp_path, "сталь".encode("cp1251"))
    assert read(tmp_path, "сталь".encode()) == read_text(tmp_path / "file", "cp1251") == "сталь"
    for name in ("klingon", "zlib"):
        with pytest.raises(InputError, match="--encoding takes"):
            read_text(tmp_path / "file", name)


def test_a_declared_encoding(tmp_path):
    assert read(tmp_path, "\\ENCODING=ISO-8859-5\nсталь".encode("iso-8859-5")).endswith("сталь")


@linux
def test_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, gzip.compress(CLEAN.encode()))
    os.close(writing)
    assert read_text(f"/dev/fd/{reading}") == CLEAN
    os.close(reading)


CAPPED = """
import resource, sys
from exactlp.formats.models import InputError, read_model
cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 100 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        read_model(path)
    except InputError as error:
        print(error.cause)
"""


@linux
def test_limits_are_refused_in_little_memory(tmp_path):
    (tmp_path / "a").write_bytes(gzip.compress(b" " * 2**20) * 4096)
    with open(tmp_path / "b", "wb") as sparse:
        sparse.truncate(containers.MAX_BYTES + 1)
    (tmp_path / "c").write_text("min\n 1e999999999 x\nend")
    (tmp_path / "d").write_text("ROWS\n N c\nCOLUMNS\n x c " + "7" * 10**6 + "\nENDATA")
    (tmp_path / "e").write_bytes(bz2.compress(b" " * 2**20) * 4096)
    (tmp_path / "f").write_bytes(lzma.compress(b" " * 2**20, preset=0) * 4096)
    with zipfile.ZipFile(tmp_path / "g", "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.getinfo("xl/workbook.xml").file_size = containers.MAX_BYTES + 1
    command = [sys.executable, "-c", CAPPED, *(tmp_path / name for name in "abcdefg")]
    causes = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout.splitlines()
    assert len(causes) == 7
    assert all(
        word in cause for word, cause in zip(["256 MiB", "256 MiB", "exponent", "digits", *["256 MiB"] * 3], causes)
    )


def test_suggestions():
    assert suggest("wheet", ["corn", "wheat"]) == "; did you mean 'wheat'?"
    assert suggest("X", ["y", "x"]) == "; did you mean 'x'?"
    assert suggest("zinc", ["corn", "wheat"]) == suggest("", []) == ""
    assert suggest("flow_71234x", (f"flow_{k}" for k in range(100_000))) == "; did you mean 'flow_71234'?"


def test_a_warning_says_where():
    with pytest.warns(InputWarning, match="^a.lp:3: odd$"):
        warn("odd", "a.lp", 3)


def test_a_mixture_of_encodings_gives_a_warning(tmp_path):
    (tmp_path / "mixed").write_bytes("café\n".encode() + "thé\n".encode("Windows-1252"))
    with pytest.warns(InputWarning, match="mixed:2: "):
        assert read_text(tmp_path / "mixed") == "café\nthé\n"
