"""All the named cases. Each module adds its own when it is imported."""

from tests.checker import (
    cases_corners,
    cases_files,
    cases_integers,
    cases_linear,
    cases_parameters,
    cases_printing,
    cases_ranging,
    cases_regret,
    cases_robust,
    cases_sets,
    writing,
)

MODULES = (
    cases_robust,
    cases_linear,
    cases_sets,
    cases_files,
    cases_parameters,
    cases_regret,
    cases_ranging,
    cases_integers,
    cases_printing,
    cases_corners,
)
CASES, TEXTS = writing.CASES, writing.TEXTS
