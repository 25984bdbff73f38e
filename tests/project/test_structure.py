"""The two packages stay apart, and the manual's links lead somewhere."""

import ast
import re
import sys
import tomllib

from commands import ROOT


def imports(folder):
    names = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                names |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                names.add(node.module.split(".")[0])
    return names - sys.stdlib_module_names


def test_the_checker_imports_only_what_a_referee_is_asked_to_trust():
    allowed = {"gmpy2", "msgpack", "numpy", "typer", "rich", "distributed"}
    assert "gmpy2" in imports("checker") <= allowed


def test_the_producer_does_not_import_the_checker():
    assert "treecsf" in imports("producer")
    assert "treecsf_check" not in imports("producer")


def test_all_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    requirements = project["dependencies"] + extras["cluster"] + extras["plot"]
    declared = {text.split(">=")[0].removeprefix("python-") for text in requirements}
    assert (imports("producer") | imports("checker")) - {"treecsf"} == declared


def test_links_lead_to_files():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("[cs]*/*.md")]
    links = [
        page.parent / link
        for page in pages
        for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())
    ]
    assert len(links) > 10
    assert [link for link in links if not link.exists()] == []
