"""What a method asks of memory, and what it is given."""

from typing import NamedTuple

from treecsf.errors import ResourceError


class Needs(NamedTuple):
    """A method's own estimate, on the high side. The program itself is not part of it."""

    shared_bytes: int  # the tables, which all workers of a process share
    worker_bytes: int  # the least that one worker can do with
    tied_trees: int  # after the first round


class Budget(NamedTuple):
    """How many workers run, the bytes that each may take, and the room for tied trees."""

    workers: int
    worker_bytes: int
    tied_trees: int


def require_room_for_ties(tied_trees: int, room: int) -> None:
    """Stop at ties that chance did not predict, before they exhaust the memory."""
    if tied_trees > room:
        raise ResourceError(
            f"more than {room:,} trees are tied after the first round, "
            "which is all that memory holds; raise --prime-bits, or give it more memory"
        )
