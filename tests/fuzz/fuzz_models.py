"""Fuzzes the LP and MPS readers: a text is refused with an InputError, or gives a model that survives a round trip.

python tests/fuzz/fuzz_models.py lp|mps SCRATCH_FOLDER tests/data/models -max_total_time=60
"""

import sys
import warnings

import atheris

with atheris.instrument_imports(include=["exactlp"]):
    from exactlp.errors import InputError
    from exactlp.formats import models
    from exactlp.formats.dialects import DIALECTS
    from exactlp.formats.lp import readings, spaced  # noqa: F401
    from exactlp.formats.lp import writer as lp_writer
    from exactlp.formats.mps import reader  # noqa: F401
    from exactlp.formats.mps import writer as mps_writer

NAME = "fuzz." + sys.argv.pop(1)
WRITERS = (*DIALECTS, None, None, None)


def read_and_write(data):
    try:
        content = data.decode(errors="ignore").replace("\0", "")
        model = models.parse_model(content, NAME, integers=len(data) % 2 == 0, dialect=WRITERS[len(data) % 11])
    except InputError:
        return
    assert all(entry.lo <= entry.hi and (entry.lo or entry.hi) for row in model.rows for entry in row.terms.values())
    for write in (lp_writer.lp_text, mps_writer.mps_text)[: 1 if model.parameters else 2]:
        assert models.parse_model(write(model), "copy", integers=True) == model


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, read_and_write)
    atheris.Fuzz()
