import os

import pytest

from tests.exports.coq import coqc


@pytest.fixture(scope="session")
def coq():
    if reason := coqc.missing():
        pytest.skip(reason)


@pytest.fixture(scope="session")
def in_full(coq):
    if os.environ.get("EXACTLP_COQ") != "all":
        pytest.skip("the long Coq tests run with EXACTLP_COQ=all")


@pytest.fixture(scope="session")
def built(in_full, tmp_path_factory):
    return coqc.Built(tmp_path_factory.mktemp("coq"))
