"""The steps of a run, and its exit code."""

import sys
from argparse import Namespace

from .claim import Claim
from .conclusion import conclude
from .errors import Exit, NotProved, refusal
from .files import read_files
from .machine import part_bytes, require_memory
from .options import PROOF, parse_options
from .parts import default_division, measures, run_parts
from .processes import process_group, say
from .project import Project
from .records import committed_claim
from .sources import SOURCES, refuse_banned_words
from .toolchain import get_toolchain

# Too few cuts leave a tie on a small tree. These short runs find it before a long one starts.
TRIAL_SIZES = (8, 16, 24, 32)


def prove(options: Namespace, group: int) -> str:
    n, cuts, memory = options.n, options.cuts, options.memory
    sources = read_files(PROOF, SOURCES)  # No later edit can reach this run.
    refuse_banned_words(sources)
    named = Claim(n, cuts, options.parts) if options.parts else committed_claim(n, cuts)
    toolchain = get_toolchain(PROOF, options.work, options.lean, group)
    project = Project(sources, options.work, toolchain, group, options.workers)
    claim = named or default_division(project, n, cuts)
    wanted = options.only or range(claim.parts)
    if unfinished := not all(measures(project, claim, part) for part in wanted):
        require_memory(n, memory)

    say(f"Building in {project.folder}, which takes minutes the first time")
    targets = ["Program:shared"] if options.only else ["Program:shared", "Treecsf.Soundness"]
    with project.frozen():
        project.build(*targets, jobs=max(1, min(options.workers, int(memory // part_bytes(1)))))
    if cuts and unfinished and not options.only and not claim.committed:
        for size in (size for size in TRIAL_SIZES if size + 4 <= n):
            run_parts(project, Claim(size, cuts, 1), [0], memory)
    run_parts(project, claim, wanted, memory)
    if options.only:
        raise NotProved(Exit.SOME_PARTS, f"the parts that were asked for are in {project.folder}")
    return conclude(project, claim, options.out or options.work)


def main() -> int:
    try:
        with process_group() as group:
            verdict = prove(parse_options(sys.argv[1:]), group)
        sys.stdout.buffer.write(verdict.encode())
        sys.stdout.buffer.flush()
        return 0
    except NotProved as error:
        failure = error
    except OSError as error:
        failure = refusal(error)
    except KeyboardInterrupt:
        failure = NotProved(Exit.INTERRUPTED, "interrupted. The same command resumes.")
    say(f"{'no theorem yet' if failure.code == Exit.SOME_PARTS else 'error'}: {failure}")
    return failure.code


if __name__ == "__main__":
    sys.exit(main())
