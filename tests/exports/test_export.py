import gzip
import json

import pytest

import exactlp
from exactlp.cli.main import main
from tests.exports import samples


@pytest.fixture
def file(tmp_path):
    samples.proof("robust").write(tmp_path / "proof.json")
    return str(tmp_path / "proof.json")


@pytest.mark.parametrize("to", ["vipr", "smt2", "coq", "latex", "html"])
def test_printed_written_and_returned_texts_agree(to, file, tmp_path, capsys):
    text = exactlp.export(samples.proof("robust"), to).text
    assert main(["export", file, "--to", to]) == 0 and capsys.readouterr().out == text
    result = exactlp.export(file, to, output=tmp_path / "out.v.gz")
    assert gzip.decompress((tmp_path / "out.v.gz").read_bytes()).decode() == text
    assert str(result).startswith(f"Wrote 1 {to} file") and result.to_dict()["files"] == ["out.v.gz"]


def test_an_invalid_proof_is_not_exported(tmp_path):
    false = samples.unchecked(samples.proof("robust"), point={"values": {}, "over": "1"})
    with pytest.raises(exactlp.InputError, match="feasibility: violated"):
        exactlp.export(false, "html", output=tmp_path / "page.html")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("options", [{"to": "vipr"}, {"to": "vipr", "each_system": True}, {"to": "smt2"}])
@pytest.mark.parametrize(
    ("kind", "cause"),
    [
        ("parameters", "a problem with parameters: coq, latex and html can"),
        ("regret", "the claim 'regret': coq, latex and html can"),
        ("least-regret", "the claim 'least-regret'"),
        ("ranging", "the claim 'ranging': latex and html can"),
    ],
)
def test_what_a_format_cannot_express_is_refused_by_name(kind, cause, options):
    with pytest.raises(exactlp.InputError, match=cause):
        exactlp.export(samples.proof(kind), **options)


def test_each_system_fills_a_folder(file, tmp_path, capsys):
    command, folder = ["export", file, "--to", "vipr", "--each-system"], tmp_path / "systems"
    assert main(command) == 2 and "name a folder" in capsys.readouterr().err
    for _ in range(2):
        assert main([*command, "-o", f"{folder}/", "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["files"] == sorted(path.name for path in folder.iterdir())
    (folder / "system-ppp.vipr").write_text("")
    assert main([*command, "-o", str(folder)]) == 2 and "another proof" in capsys.readouterr().err


def test_bad_arguments(file):
    for cause, to, options in [
        ("must be one of", "pdf", {}),
        ("goes with --to vipr", "html", {"each_system": True}),
        ("also an input", "html", {"output": file}),
        ("this is a file", "vipr", {"each_system": True, "output": file}),
    ]:
        with pytest.raises(exactlp.InputError, match=cause):
            exactlp.export(file, to, **options)
    with pytest.raises(exactlp.InputError, match="only a proof of robust optimality"):
        exactlp.export(samples.proof("optimal"), "vipr", each_system=True)
