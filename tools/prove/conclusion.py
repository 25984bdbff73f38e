"""From finished parts to the theorem, and the record of the run."""

import json
import re
from pathlib import Path

from .claim import Claim, file_of
from .errors import Exit, NotProved
from .files import write_files
from .parts import measures, reports
from .processes import say
from .project import Project
from .sources import program_digest, sources_digest


def accept(claim: Claim, output: str) -> str:
    """The theorem, if the last words of its file are Lean's report of its axioms and statement."""
    theorem = f"Treecsf.{claim.theorem} : {claim.statement}"
    place = rf"(?m)^info: {re.escape(file_of(claim.target))}:\d+:\d+: "
    said = [text.split() for text in re.findall(rf"{place}(.*(?:\n .*)*)", output)]
    if said != [claim.axioms_report.split(), theorem.split()]:
        raise NotProved(Exit.REJECTED, f"Lean shows another statement or other axioms:\n{output}")
    return theorem


def conclude(project: Project, claim: Claim, out: Path) -> str:
    with project.frozen():
        write_files(project.folder, claim.files())
        output = project.build(claim.target)
    theorem, rivals = accept(claim, output), [report["rivals"] for report in reports(output)]
    parts = [
        {"part": p} | used for p in range(claim.parts) if (used := measures(project, claim, p))
    ]
    if not len(parts) == len(rivals) == claim.parts:
        raise NotProved(Exit.REJECTED, f"a part in {project.folder} changed during the run")
    record = {
        "verdict": "PROVED",
        "n": claim.n,
        "cuts": claim.cuts,
        "target": claim.target,
        "theorem": theorem,
        "axioms": claim.axioms,
        "lean": project.toolchain.version,
        "sources_sha256": sources_digest(project.sources),
        "program_sha256": program_digest(project.sources),
        "rivals": {n: sum(counts[n] for counts in rivals) for n in range(1, claim.n + 1)},
        "seconds": round(sum(part["seconds"] for part in parts), 2),
        "cpu_seconds": round(sum(part["cpu_seconds"] for part in parts), 2),
        "peak_bytes": max(part["peak_bytes"] for part in parts),
        "parts": parts,
    }
    name = f"n{claim.n}-cuts{claim.cuts}.json" if claim.cuts else f"n{claim.n}.json"
    write_files(out, {name: f"{json.dumps(record, indent=1, ensure_ascii=False)}\n".encode()})
    say(f"The record is {out / name}")
    return f"{claim.axioms_report}\nPROVED {theorem}\n"
