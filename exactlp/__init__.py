"""Exact answers about linear programs, each with a proof that anyone can check.

The names in `__all__` are the public API, and they keep working in every later release. Submodules are internal.
Each name is loaded when it is first used, so that importing the package costs little.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from exactlp.api.handout import checker

__version__ = "0.1.0"

__all__ = [
    "AuditResult",
    "CheckResult",
    "ExportResult",
    "FindResult",
    "InputError",
    "InputWarning",
    "InternalError",
    "Problem",
    "Proof",
    "RadiusResult",
    "RangingResult",
    "RegretResult",
    "SolveResult",
    "VerifyResult",
    "audit",
    "check",
    "checker",
    "diet",
    "export",
    "find",
    "linprog",
    "radius",
    "ranging",
    "read",
    "regret",
    "solve",
    "transportation",
    "verify",
]

_HOMES = {
    "api.builders": ("diet", "transportation"),
    "api.checking": ("check",),
    "api.exporting": ("export",),
    "api.finding": ("find",),
    "api.ordinary": ("audit", "solve"),
    "api.problem": ("Problem", "read"),
    "api.radius": ("radius",),
    "api.ranging": ("ranging",),
    "api.regret": ("regret",),
    "api.robustness": ("verify",),
    "api.scipy_style": ("linprog",),
    "errors": ("InputError", "InputWarning", "InternalError"),
    "proofs.proof": ("Proof",),
    "results.audit": ("AuditResult",),
    "results.check": ("CheckResult",),
    "results.export": ("ExportResult",),
    "results.find": ("FindResult",),
    "results.radius": ("RadiusResult",),
    "results.ranging": ("RangingResult",),
    "results.regret": ("RegretResult",),
    "results.solve": ("SolveResult",),
    "results.verify": ("VerifyResult",),
}

if TYPE_CHECKING:
    from exactlp.api.builders import diet, transportation
    from exactlp.api.checking import check
    from exactlp.api.exporting import export
    from exactlp.api.finding import find
    from exactlp.api.ordinary import audit, solve
    from exactlp.api.problem import Problem, read
    from exactlp.api.radius import radius
    from exactlp.api.ranging import ranging
    from exactlp.api.regret import regret
    from exactlp.api.robustness import verify
    from exactlp.api.scipy_style import linprog
    from exactlp.errors import InputError, InputWarning, InternalError
    from exactlp.proofs.proof import Proof
    from exactlp.results.audit import AuditResult
    from exactlp.results.check import CheckResult
    from exactlp.results.export import ExportResult
    from exactlp.results.find import FindResult
    from exactlp.results.radius import RadiusResult
    from exactlp.results.ranging import RangingResult
    from exactlp.results.regret import RegretResult
    from exactlp.results.solve import SolveResult
    from exactlp.results.verify import VerifyResult
else:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(_import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
