"""The work and the output of `csf distinguish`."""

import json
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from treecsf import api
from treecsf.certificates.model import Header
from treecsf.certificates.writing import Writer
from treecsf.cli.common import printable
from treecsf.cli.sources import Origin, read_source
from treecsf.errors import InputError
from treecsf.formats.names import InputFormat
from treecsf.functions.notation import format_round, function_name, plural
from treecsf.functions.rounds import Round
from treecsf.separation.parameters import MAX_ENTRIES
from treecsf.separation.refinement import Entry
from treecsf.support.files import atomic_write
from treecsf.trees.graphs import Tree
from treecsf.trees.levels import Levels

_FINDINGS = {
    "isomorphic": "isomorphic",
    "equal": "exactly equal, though not isomorphic",
    "not_separated": "not separated, and too large to compare exactly",
}


class Request(NamedTuple):
    k: int | None
    cuts: int | None
    accuracy: int
    seed: str
    out: Path | None
    force: bool


@dataclass
class _Verdict:
    """A result as text and as JSON fields, with the rounds and residues if it is a proof."""

    lines: list[str]
    fields: dict[str, Any]
    rounds: Sequence[Round] = ()
    residues: Sequence[list[int]] = ()


@dataclass
class _Input:
    """What is kept of the trees as they stream past."""

    origins: list[Origin] = field(default_factory=list)
    levels: list[Levels] = field(default_factory=list)

    def read(self, sources: Sequence[str], format_: InputFormat | None) -> Iterator[Tree]:
        for place, source in enumerate(sources, 1):
            for origin, tree in read_source(source, format_, f"argument {place}"):
                if len(self.levels) == MAX_ENTRIES:
                    raise InputError(f"{origin}: the limit is {MAX_ENTRIES:,} trees")
                self.origins.append(origin)
                self.levels.append(tree.levels)
                yield tree

    def names(self, group: Sequence[int]) -> str:
        return " and ".join(str(self.origins[position]) for position in group)

    def places(self, group: Sequence[int]) -> list[dict[str, Any]]:
        return [self.origins[position]._asdict() for position in group]


def print_verdict(
    sources: Sequence[str], format_: InputFormat | None, request: Request, as_json: bool
) -> bool:
    """Distinguish the trees, print the result, and say whether all were separated."""
    out = request.out
    if request.cuts is not None and request.k is not None:
        raise InputError("--cuts does not go with --k, another truncation")
    if request.cuts is not None and out is not None:
        raise InputError("--cuts does not go with --out: no certificate makes a claim about cuts")
    if out is not None and (out.is_dir() or not out.parent.is_dir()):
        raise InputError(f"--out {out} must name a file in a folder that exists")
    if out is not None and out.exists() and not out.is_file():
        raise InputError(f"--out {out} is not a regular file")
    given = _Input()
    trees = given.read(sources, format_)
    start = list(islice(trees, 3))
    if len(start) == 2:
        verdict = _for_two(start, given, request)
    else:
        verdict = _for_many(chain(start, trees), given, request)
    separated = bool(verdict.rounds)
    if request.cuts is not None:
        verdict.fields["cuts"] = request.cuts
    if out is not None and separated:
        sha256 = _write(out, given.levels, verdict, request)
        verdict.fields |= {"certificate": str(out), "sha256": sha256}
        verdict.lines.append(f"wrote {out}; verify it with: check {shlex.quote(str(out))}")
    elif out is not None:
        verdict.lines.append("no certificate was written")
    if as_json:
        print(json.dumps({"trees": len(given.levels), "separated": separated} | verdict.fields))
    else:
        print("\n".join(map(printable, verdict.lines)))
    return separated


def _for_two(trees: list[Tree], given: _Input, request: Request) -> _Verdict:
    result = api.compare(
        *trees, k=request.k, accuracy=request.accuracy, seed=request.seed, cuts=request.cuts
    )
    fields = asdict(result)
    both, function = given.names((0, 1)), function_name(request.k, request.cuts)
    if witness := result.witness:
        round_ = Round(witness.q, witness.c)
        lines = [f"different: the two trees do not have the same {function}"]
        lines.append(f"witness: {format_round(round_)}")
        for origin, value in zip(given.origins, witness.residues, strict=True):
            lines.append(f"{origin}: residue {value}")
        return _Verdict(lines, fields, [round_], [[value] for value in witness.residues])
    if result.outcome == "isomorphic":
        return _Verdict([f"isomorphic: {both}"], fields)
    if result.outcome == "equal":
        finding = f"are not isomorphic, but have exactly the same {function}"
        return _Verdict([f"equal: {both} {finding}"], fields)
    bound = (
        f"a difference is missed with probability at most 2^-{result.accuracy}"
        if result.accuracy
        else "the limit on work ended the trials early, so there is no error bound"
    )
    finding = f"are not isomorphic, and too large to compare exactly; {bound}"
    return _Verdict([f"not separated: {both} {finding}"], fields)


def _for_many(trees: Iterator[Tree], given: _Input, request: Request) -> _Verdict:
    result = api.distinguish(trees, k=request.k, seed=request.seed, cuts=request.cuts)
    function = function_name(result.k, result.cuts)
    lines = [f"round {i}: {format_round(round_)}" for i, round_ in enumerate(result.rounds, 1)]
    fields: dict[str, Any] = {"k": result.k, "rounds": [r._asdict() for r in result.rounds]}
    fields["widened"] = [{"k": k, "trees": given.places(group)} for k, group in result.widened]
    for k, group in result.widened:
        lines.append(f"NOTABLE: exactly the same {function_name(k)}: {given.names(group)}")
    surplus = 0
    for key, finding in _FINDINGS.items():
        groups = getattr(result, key)
        fields[key] = [given.places(group) for group in groups]
        lines += [f"{finding}: {given.names(group)}" for group in groups]
        surplus += sum(len(group) - 1 for group in groups)
    total = len(given.levels)
    if not result.separated:
        found = plural(total - surplus, "different value")
        lines.append(f"not all separated: {found} of the {function} found on {total:,} trees")
        return _Verdict(lines, fields)
    lines.append(f"separated: {plural(total, 'tree')}, no two with the same {function}")
    return _Verdict(lines, fields, result.rounds, result.residues)


def _write(out: Path, levels: list[Levels], verdict: _Verdict, request: Request) -> str:
    with atomic_write(out, force=request.force) as stream:
        writer = Writer(stream)
        writer.header(Header(len(levels), tuple(verdict.rounds), request.seed))
        writer.entries([Entry(*pair) for pair in zip(levels, verdict.residues, strict=True)])
        return writer.trailer()
