"""Trees hung from a centroid, in the order of drawing, and where two of them differ."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from treecsf.trees.levels import Levels, adjacency, centroids, edges, preorder


@dataclass(eq=False)
class Branch:
    """A vertex, by its position in the level sequence, with all that hangs from it."""

    vertex: int
    children: list["Branch"] = field(default_factory=list, repr=False)
    shape: Levels = ()  # its greatest level sequence: the same exactly for isomorphic branches
    differs: bool = False

    def walk(self) -> Iterator["Branch"]:
        """This branch and all within it, each before its children."""
        stack = [self]
        while stack:
            yield (branch := stack.pop())
            stack.extend(reversed(branch.children))


def hang(levels: Levels) -> Branch:
    """The tree from a centroid, deep branches first. Isomorphic trees hang alike."""
    return max((_hang(levels, root) for root in centroids(levels)), key=_shape)


def hang_pair(a: Levels, b: Levels) -> tuple[Branch, Branch]:
    """Two trees from their centroids, with the pendant subtrees marked in which they differ.

    What is not marked is the same tree in both, in the same order. An isomorphism takes centroids
    to centroids, so nothing is marked exactly if the trees are isomorphic.
    """
    choices = [(_hang(a, u), _hang(b, v)) for u, v in product(centroids(a), centroids(b))]
    choices.sort(key=lambda pair: (pair[0].shape, pair[1].shape), reverse=True)
    marked = [_mark(*pair) for pair in choices]
    return choices[marked.index(min(marked))]


def _shape(branch: Branch) -> Levels:
    return branch.shape


def _hang(levels: Levels, root: int) -> Branch:
    order, depths = preorder(adjacency(levels), root)
    branches = [Branch(vertex) for vertex in order]
    for parent, child in edges(depths):
        branches[parent].children.append(branches[child])
    for branch in reversed(branches):
        branch.children.sort(key=lambda child: (child.shape, -child.vertex), reverse=True)
        branch.shape = (0, *(depth + 1 for child in branch.children for depth in child.shape))
    return branches[0]


def _mark(a: Branch, b: Branch) -> int:
    """Lay one tree on the other from the roots down. Mark what sticks out, and count it."""
    marked = 0
    stack = [(a, b)]
    while stack:
        u, v = stack.pop()
        pairs = _match(u.children, v.children)
        pairs.sort(key=lambda pair: max(map(_shape, pair)), reverse=True)
        stack += pairs
        for side, parent in enumerate((u, v)):
            matched = dict.fromkeys(pair[side] for pair in pairs)
            extra = [child for child in parent.children if child not in matched]
            parent.children = [*matched, *extra]
            for branch in (within for child in extra for within in child.walk()):
                branch.differs = True
                marked += 1
    return marked


def _match(left: list[Branch], right: list[Branch]) -> list[tuple[Branch, Branch]]:
    """Pair isomorphic branches, and then the most alike of the rest, until one side runs out."""
    waiting: dict[Levels, list[Branch]] = defaultdict(list)
    for v in reversed(right):
        waiting[v.shape].append(v)
    partner = {u: waiting[u.shape].pop() for u in left if waiting[u.shape]}
    taken = set(partner.values())
    ours = {u: _profile(u) for u in left if u not in partner}
    theirs = {v: _profile(v) for v in right if v not in taken}

    def unlikeness(pair: tuple[Branch, Branch]) -> tuple[int, int]:
        u, v = pair
        return -(ours[u] & theirs[v]).total(), len(u.shape) + len(v.shape)

    for u, v in sorted(product(ours, theirs), key=unlikeness):
        if u not in partner and v not in taken:
            partner[u] = v
            taken.add(v)
    return list(partner.items())


def _profile(branch: Branch) -> Counter[tuple[int, bool]]:
    """How many first children, and how many later ones, there are at each depth."""
    return Counter((depth, depth > before) for before, depth in pairwise(branch.shape))
