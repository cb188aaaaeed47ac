import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "exactlp"
LAYERS = [
    "checker",
    "errors",
    "budget",
    "model",
    "formats",
    "adapters",
    "proofs",
    "linear.algebra",
    "linear",
    "enclosures",
    "search",
    "search.signs",
    "audits",
    "robust.cone",
    "robust",
    "robust.plans",
    "results",
    "exports",
    "api",
    "cli",
]
#: the factors of a basis use these, which know nothing of the rest of `linear`
WITH_ALGEBRA = ("linear.program", "linear.interruptible", "linear.host")
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): path
    for path in PACKAGE.rglob("*.py")
    if path.parent != PACKAGE or not path.name.startswith("__")
}


def rank(module):
    if module.startswith(WITH_ALGEBRA):
        return LAYERS.index("linear.algebra")
    return LAYERS.index(max((layer for layer in LAYERS if f"{module}.".startswith(f"{layer}.")), key=len))


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.removeprefix("exactlp.") for name in names if name.startswith("exactlp."))


def test_imports_run_one_way():
    for module, path in MODULES.items():
        for name in set(imported(path)) - {"__version__"}:
            assert rank(name) <= rank(module), f"{module} imports {name}"


def test_the_readers_import_in_no_circle():
    """Imports inside functions count, and so do those for annotations."""
    modules = {name.removesuffix(".__init__"): path for name, path in MODULES.items() if name.startswith("formats.")}
    graph = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imported(path)}
        for module, path in modules.items()
    }
    order = list(TopologicalSorter(graph).static_order())  # this names a circle, if there is one
    assert order.index("formats.text") < order.index("formats.models")


@pytest.mark.parametrize(
    "folder", [path.name for path in Path(__file__).parent.iterdir() if any(path.glob("test_*.py"))]
)
def test_the_tests_mirror_the_package(folder):
    tests = Path(__file__).parent
    for inner in {path.parent.relative_to(tests) for path in (tests / folder).rglob("test_*.py")}:
        assert (PACKAGE / inner).is_dir() or (PACKAGE / inner).with_suffix(".py").is_file(), inner
