"""Files from real solvers and from public bug reports, each run as a command, with the results that are right."""

import json
import os
import shutil
from pathlib import Path

import pytest

from exactlp.cli.main import main

FOLDER = os.environ.get("EXACTLP_CASES")
CASES = [
    pytest.param(name, case, id=f"{name}-{case['name']}")
    for name in ("field", "writers")
    for case in (json.loads(Path(FOLDER, name, "expected.json").read_text("utf-8")) if FOLDER else [{"name": "all"}])
]


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_the_result_is_an_accepted_one(cases, folder, case, tmp_path, monkeypatch, capsys):
    for word in case["run"]:
        if (cases / folder / word).is_file():
            shutil.copyfile(cases / folder / word, tmp_path / word)
    monkeypatch.chdir(tmp_path)
    code = main([*case["run"], "--json"])
    output, errors = capsys.readouterr()
    result = {**(json.loads(output) if output else {}), "code": code}

    def holds(key, value):
        return value.lower() in (output + errors).lower() if key == "error_has" else result.get(key) == value

    assert any(all(holds(*item) for item in accepted.items()) for accepted in case["accept"]), (result, errors)
