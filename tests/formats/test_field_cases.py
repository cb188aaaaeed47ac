"""Files from real solvers and from public bug reports, each run as a command, with the results that are right."""

import json
import os
import shutil
from pathlib import Path

import pytest

from exactlp.cli.main import main

FOLDER = os.environ.get("EXACTLP_CASES")
CASES = json.loads((Path(FOLDER) / "field" / "expected.json").read_text("utf-8")) if FOLDER else [{"name": "all"}]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_result_is_an_accepted_one(cases, case, tmp_path, monkeypatch, capsys):
    for path in (cases / "field").glob(f"{case['name']}.*"):
        shutil.copyfile(path, tmp_path / path.name)
    monkeypatch.chdir(tmp_path)
    code = main([*case["run"], "--json"])
    output, errors = capsys.readouterr()
    result = {**(json.loads(output) if output else {}), "code": code}

    def holds(key, value):
        return value.lower() in (output + errors).lower() if key == "error_has" else result.get(key) == value

    assert any(all(holds(*item) for item in accepted.items()) for accepted in case["accept"]), (result, errors)
