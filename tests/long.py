"""Slow tests run only with EXACTLP_LONG=1. CI sets that for every file that imports this one."""

import os

import pytest

LONG = bool(os.environ.get("EXACTLP_LONG"))
long = pytest.mark.skipif(not LONG, reason="slow: set EXACTLP_LONG=1")
