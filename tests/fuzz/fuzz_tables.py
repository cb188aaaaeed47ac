"""Fuzzes unpacking, decoding and the tables of uncertainty: a file is refused with an InputError, or gives a model.

python tests/fuzz/fuzz_tables.py SCRATCH_FOLDER tests/data/tables -max_total_time=60
"""

import sys
import tempfile
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exactlp"]):
    from exactlp.errors import InputError
    from exactlp.formats import code_pages, models  # noqa: F401
    from exactlp.formats.lp.writer import lp_text
    from exactlp.formats.tables import intervals, parameters, workbook  # noqa: F401
    from exactlp.formats.text import read_text

BAKERY = models.read_model(Path(__file__).parents[1] / "data" / "solutions" / "bakery.mps")
TIED = parameters.parse_parameters("parameter,row,column,change\nheat,oven,*,5%\nheat,oven,,1", BAKERY)


def read_as_each_table(data):
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        try:
            text = read_text(file.name)
        except InputError:
            return
    for parse in (intervals.parse_intervals, parameters.parse_parameters):
        try:
            model = parse(text, TIED)
        except InputError:
            continue
        assert models.parse_model(lp_text(model), "copy") == model


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, read_as_each_table)
    atheris.Fuzz()
