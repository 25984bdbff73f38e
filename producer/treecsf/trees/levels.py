"""Trees as level sequences: their canonical form, their degree sums and their number."""

from collections.abc import Sequence

Levels = tuple[int, ...]
"""The depth of each vertex in preorder. The root comes first, at depth 0."""


def parents(levels: Sequence[int]) -> list[int]:
    """The position of each vertex's parent, and -1 for the root."""
    latest = [-1] * (len(levels) + 1)  # latest[d + 1] is the last vertex seen at depth d
    result = []
    for vertex, depth in enumerate(levels):
        result.append(latest[depth])
        latest[depth + 1] = vertex
    return result


def edges(levels: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs (parent, child), with the vertices numbered in preorder from 0."""
    return [(parent, child) for child, parent in enumerate(parents(levels)) if child]


def adjacency(levels: Sequence[int]) -> list[list[int]]:
    """The neighbours of each vertex."""
    neighbours: list[list[int]] = [[] for _ in levels]
    for parent, child in edges(levels):
        neighbours[parent].append(child)
        neighbours[child].append(parent)
    return neighbours


def preorder(neighbours: Sequence[Sequence[int]], root: int) -> tuple[list[int], Levels]:
    """The vertices that `root` reaches, and their depths. Later neighbours are visited first."""
    depth = [-1] * len(neighbours)
    depth[root] = 0
    order = []
    stack = [root]
    while stack:
        vertex = stack.pop()
        order.append(vertex)
        for other in neighbours[vertex]:
            if depth[other] < 0:
                depth[other] = depth[vertex] + 1
                stack.append(other)
    return order, tuple([depth[vertex] for vertex in order])


def rooted_at(levels: Sequence[int], root: int) -> Levels:
    """The same tree, hung from the vertex at position `root`."""
    return preorder(adjacency(levels), root)[1]


def centroids(levels: Sequence[int]) -> list[int]:
    """The one or two vertices that have no branch with more than half of the tree."""
    n = len(levels)
    size = _subtree_sizes(levels)
    lowest = max(vertex for vertex in range(n) if 2 * size[vertex] > n)
    return [lowest, *(vertex for vertex in range(n) if 2 * size[vertex] == n)]


def deep_leaf(levels: Sequence[int]) -> int:
    """The leaf reached from a centroid by always stepping into the largest branch ahead."""
    neighbours = adjacency(levels)
    order, depths = preorder(neighbours, centroids(levels)[0])
    size = dict(zip(order, _subtree_sizes(depths), strict=True))
    vertex = order[0]
    while ahead := [other for other in neighbours[vertex] if size[other] < size[vertex]]:
        vertex = max(ahead, key=size.__getitem__)
    return vertex


def _subtree_sizes(levels: Sequence[int]) -> list[int]:
    size = [1] * len(levels)
    for parent, child in reversed(edges(levels)):
        size[parent] += size[child]
    return size


def canonical(levels: Sequence[int]) -> Levels:
    """The lexicographically greatest level sequence of the tree that starts at a centroid.

    Two trees are isomorphic exactly if these are equal. Certificates hold this form, so the
    definition is frozen.
    """
    return max(_greatest(rooted_at(levels, root)) for root in centroids(levels))


def _greatest(levels: Levels) -> Levels:
    """The greatest level sequence with the same root, by ranking the subtrees depth by depth."""
    children: list[list[int]] = [[] for _ in levels]
    for parent, child in edges(levels):
        children[parent].append(child)
    layers: list[list[int]] = [[] for _ in range(max(levels) + 1)]
    for vertex, depth in enumerate(levels):
        layers[depth].append(vertex)
    rank = [0] * len(levels)
    for layer in reversed(layers):
        shapes = []
        for vertex in layer:
            children[vertex].sort(key=rank.__getitem__)
            shapes.append(tuple([rank[child] for child in reversed(children[vertex])]))
        ranks = {shape: place for place, shape in enumerate(sorted(set(shapes)))}
        for vertex, shape in zip(layer, shapes, strict=True):
            rank[vertex] = ranks[shape]
    return preorder(children, 0)[1]


def degree_sums(levels: Sequence[int]) -> tuple[int, int, int]:
    """The sums of d(v)^2 and d(v)^3 over the vertices, and of d(u) d(v) over the edges."""
    degree = [len(neighbours) for neighbours in adjacency(levels)]
    return (
        sum(d**2 for d in degree),
        sum(d**3 for d in degree),
        sum(degree[u] * degree[v] for u, v in edges(levels)),
    )


def count_rooted(n: int) -> list[int]:
    """The numbers of rooted trees on 0, 1, ..., n vertices, for n >= 1."""
    rooted = [0, 1]
    divisor_sums = [0] * (n + 1)  # at j, the sum of d r(d) over the divisors d of j
    for m in range(1, n):
        for multiple in range(m, n + 1, m):
            divisor_sums[multiple] += m * rooted[m]
        rooted.append(sum(divisor_sums[j] * rooted[m + 1 - j] for j in range(1, m + 1)) // m)
    return rooted


def count_trees(n: int) -> int:
    """The number of trees on n >= 1 vertices, up to isomorphism.

    Otter's formula: with r(i) rooted trees on i vertices, it is r(n) less the number of
    unordered pairs of different rooted trees that have n vertices together.
    """
    rooted = count_rooted(n)
    ordered_pairs = sum(rooted[i] * rooted[n - i] for i in range(1, n))
    equal_pairs = 0 if n % 2 else rooted[n // 2]
    return rooted[n] - (ordered_pairs - equal_pairs) // 2
