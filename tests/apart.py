"""Run a library in a process of its own. OR-Tools and python-mip each bring a Cbc, and the second to load fails."""

import functools
import importlib.util
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import pytest


@functools.cache
def _process(library):
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def _in_folder(folder, function, *arguments):
    os.chdir(folder)
    return function(*arguments)


def apart(library, function, *arguments):
    if importlib.util.find_spec(library) is None:
        pytest.skip(f"{library} is not installed")
    return _process(library).submit(_in_folder, os.getcwd(), function, *arguments).result()
