"""Fuzzes the LP and MPS readers: a text is refused with an InputError, or gives a model that survives a round trip.

python tests/fuzz/fuzz_models.py lp|mps SCRATCH_FOLDER tests/data/models -max_total_time=60
"""

import sys
import warnings

import atheris

with atheris.instrument_imports(include=["exactlp"]):
    from exactlp.errors import InputError
    from exactlp.formats import models, notes, text
    from exactlp.formats.lp import reader as lp_reader
    from exactlp.formats.lp import writer as lp_writer
    from exactlp.formats.mps import reader as mps_reader
    from exactlp.formats.mps import writer as mps_writer

PARSE = {"lp": lp_reader.parse_lp, "mps": mps_reader.parse_mps}[sys.argv.pop(1)]


def read_and_write(data):
    try:
        content = text.clean(data.decode(errors="ignore"))
        model = notes.restore(PARSE(content, "fuzz", relax=len(data) % 2 == 0), content, "fuzz")
    except InputError:
        return
    assert all(entry.lo <= entry.hi and (entry.lo or entry.hi) for row in model.rows for entry in row.terms.values())
    for write in (lp_writer.lp_text, mps_writer.mps_text):
        assert models.parse_model(write(model), "copy") == model


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, read_and_write)
    atheris.Fuzz()
