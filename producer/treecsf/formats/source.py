"""What a reader is given, and the ways in which it can answer."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import attrgetter

from treecsf.errors import InputError
from treecsf.formats.lines import Line, LineError
from treecsf.formats.names import InputFormat
from treecsf.formats.syntax.words import is_title
from treecsf.trees.graphs import NotATree, Tree

MAX_TITLES = 10
_ORDER = re.compile(r"\s*(?:n\s*=\s*([0-9]{1,9})|([0-9]{1,9}) (?:vertices|nodes))[\s,;]*")

Trees = Iterator[tuple[int, Tree]]
"""Trees, each with the number of its first line."""


class BadLine(LineError):
    """The input starts as the reader's format does, but breaks its grammar."""


class Declined(BadLine):
    """The input does not even start as the reader's format does."""


class Refused(BadLine):
    """The input keeps to the grammar, but is no tree, or its meaning is in doubt."""


def fault(number: int, error: InputError) -> BadLine:
    """An error, placed on a line."""
    return (Refused if isinstance(error, NotATree) else BadLine)(number, error)


@dataclass
class Source:
    """One reader's view of the input, and what the reader has to say about it."""

    all_lines: Iterator[Line]
    format: InputFormat
    guessed: bool
    """No format was named, so the reader takes only the usual forms of its own."""
    typed: bool
    """The text is an argument or a string, not a file."""
    claimed: bool = False
    """Set by a reader that has seen the mark of its format. Other readings are then void."""
    doubt: str = ""
    """Set by a reader whose trees must not be used unless its format is named."""
    question: str = ""
    """What is open, should another reader give other trees."""
    order: tuple[int, int] | None = None
    """The line of a title such as `n = 5`, and its number of vertices."""
    notes: list[tuple[int, str]] = field(default_factory=list)

    def lines(self) -> Iterator[Line]:
        """The lines that are not blank, comments or nauty's log."""
        return filter(attrgetter("text"), self.all_lines)

    def start(
        self, title: Callable[[str], object] = is_title, blanks: bool = False
    ) -> tuple[Line, Iterator[Line]]:
        """The first line that is no title, and the lines from it on, perhaps with blank ones."""
        titles: list[Line] = []
        for line in islice(self.lines(), MAX_TITLES + 1):
            if not title(line.text):
                for each in titles:
                    self.skip(each)
                titles = [line]
                break
            titles.append(line)
        return titles[0], chain(titles, self.all_lines if blanks else self.lines())

    def skip(self, line: Line) -> None:
        """Pass over a title."""
        if found := _ORDER.fullmatch(line.text):
            self.order = line.number, int(found[1] or found[2])
        self.notes.append((line.number, f"{line.text.strip()!r:.60} is read as a title or header"))

    def require(self, fits: object, line: Line, what: str) -> None:
        """Decline the input unless it `fits` the start of the format."""
        if not fits:
            raise Declined(line.number, f"{line.text.strip()!r:.60} is not {what}")
