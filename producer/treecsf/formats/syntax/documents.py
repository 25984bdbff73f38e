"""What the formats that networkx parses have in common."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from treecsf.errors import InputError
from treecsf.formats.lines import Line
from treecsf.formats.source import BadLine, Source, fault
from treecsf.formats.syntax.words import is_title
from treecsf.trees.graphs import Tree, from_edges


def document(source: Source, mark: re.Pattern[str], what: str) -> list[Line]:
    """All the lines of an input that starts with `mark`, which it claims."""
    first, lines = source.start(lambda text: is_title(text) and not mark.match(text), blanks=True)
    source.require(mark.match(first.text), first, f"the start of {what}")
    source.claimed = True
    return list(lines)


@contextmanager
def parsing(line: int, what: str) -> Iterator[None]:
    """Report what goes wrong in a parser. Those of networkx raise errors of many kinds."""
    try:
        yield
    except InputError as error:
        raise fault(line, error) from None
    except (BadLine, MemoryError):
        raise
    except Exception as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise BadLine(line, f"the {what} is damaged or cut short: {cause!s:.200}") from None


def tree_of_graph(graph: Any, n: int) -> Tree:
    """The tree of a networkx graph, whose document declares n vertices."""
    if len(graph) != n:
        raise InputError(f"{n:,} vertices are declared, but the graph has {len(graph):,}")
    return from_edges(graph.edges(), graph.nodes)


def renamed(tree: Tree, labels: dict[Any, Any]) -> Tree:
    """The tree with its labels for names, if each vertex has one of its own."""
    names = tuple(labels.get(name) for name in tree.names)
    usable = all(isinstance(name, str | int) for name in names) and len(set(names)) == tree.n
    return Tree(tree.levels, names) if usable else tree
