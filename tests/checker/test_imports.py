"""What a verdict rests on does not depend on how an audit is run."""

import ast
import sys
from importlib.util import resolve_name

from commands import ROOT

PACKAGE = ROOT / "checker" / "treecsf_check"


def imports(path):
    """The full name of all that a module imports."""
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def libraries(*paths):
    return {name.split(".")[0] for path in paths for name in imports(path)}


def test_only_the_command_imports_from_running():
    importers = {
        path.relative_to(PACKAGE).parts[0]
        for path in PACKAGE.rglob("*.py")
        if any(name.startswith("treecsf_check.running") for name in imports(path))
    }
    assert importers == {"__main__.py", "running"}


def test_minimal_stands_alone():
    used = libraries(PACKAGE / "minimal.py")
    assert used - sys.stdlib_module_names == {"gmpy2", "msgpack"} and "ctypes" not in used


def test_the_package_imports_only_its_stated_dependencies():
    outside = libraries(*PACKAGE.rglob("*.py")) - sys.stdlib_module_names - {"treecsf_check"}
    assert outside == {"gmpy2", "msgpack", "numpy", "typer", "distributed"}
