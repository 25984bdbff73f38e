"""What a method of proof offers, so that this folder can run it without knowing it."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from typing import Any, Protocol

from treecsf.certificates.model import Header, SearchHeader
from treecsf.certificates.writing import Writer
from treecsf.functions.rounds import Round
from treecsf.separation.plan import Plan
from treecsf.separation.refinement import Entry
from treecsf.support.memory import Budget, Needs


class Summary(Protocol):
    """What is kept of a finished shard: a dataclass of plain values, with `ties` as the last."""

    @property
    def index(self) -> int: ...

    @property
    def ties(self) -> list[list[Entry]]:
        """The trees that the first round leaves tied, with their residues in that round."""


class Worker(Protocol):
    """A method's tables. Several threads may call it, even more than its budget has workers."""

    def summarise(self, index: int) -> tuple[Summary, dict[str, float]]:
        """The summary of one shard, and the seconds that each stage took."""


class Method(Protocol):
    """All that decides the bytes of one certificate. It can be hashed and pickled."""

    @property
    def n(self) -> int:
        """The number of vertices that its claim reaches."""

    @property
    def label(self) -> str:
        """Its name in messages."""

    @property
    def file_name(self) -> str: ...

    @property
    def identity(self) -> tuple[object, ...]:
        """The plain values that decide the summaries. A journal belongs to one identity."""

    @property
    def summary_type(self) -> Callable[..., Summary]: ...

    @property
    def plan(self) -> Plan:
        """The rounds that separate its ties."""

    @property
    def listed(self) -> bool:
        """Whether the file lists all first residues, for which `write` needs a worker here."""

    @property
    def shards(self) -> int: ...

    @property
    def total_weight(self) -> int:
        """The sum of the shards' weights."""

    @property
    def unit(self) -> str | None:
        """What weight counts, if that is worth showing in millions a second."""

    def weight(self, shard: Any) -> int:
        """The progress that a finished shard stands for."""

    def memory_needed(self) -> Needs: ...

    def disk_needed(self) -> int:
        """Bytes for the certificate and its journal together, on the high side."""

    def prepare(self, budget: Budget) -> Worker: ...

    def confirm(self, shards: Sequence[Any]) -> None:
        """Raise if no certificate can come of this. It is asked with no shards, then with all."""

    def header(self, rounds: tuple[Round, ...]) -> Header | SearchHeader: ...

    def write(
        self, writer: Writer, shard: Any, worker: Callable[[], Any], threads: Executor
    ) -> None:
        """Write one shard. `worker` gives what `prepare` made, and makes it if need be."""
