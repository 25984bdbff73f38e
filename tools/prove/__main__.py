"""The steps of a run, and its exit code."""

import sys

from . import machine
from .claim import Claim
from .errors import Exit, NotProved
from .options import ROOT, parse_options
from .parts import Parts
from .processes import process_group, say
from .project import Project
from .schedule import Schedule
from .toolchain import find_toolchain


def prove(group: int) -> None:
    options = parse_options()
    claim = Claim(options.n, options.cuts, options.parts or machine.default_parts(options.n))
    wanted = options.only or range(claim.parts)
    memory = machine.free_bytes() if options.memory is None else options.memory
    workers = min(options.workers or machine.cores(), len(wanted))
    workers = machine.workers_within(claim.n, workers, memory)
    project = Project(ROOT / "proof", find_toolchain(ROOT / "proof"), group)
    parts = Parts(project, options.work.resolve(), claim)
    need = workers * machine.part_bytes(claim.n)
    say(f"Searching to {claim.n} vertices, {workers} at once in about {need / 1e9:.1f} GB")
    Schedule(parts, wanted, workers).run()
    raise NotProved(Exit.SOME_PARTS, f"the parts that were asked for are done, in {parts.folder}")


def main() -> int:
    try:
        with process_group() as group:
            prove(group)
        return 0
    except NotProved as error:
        failure = error
    except OSError as error:
        failure = NotProved(Exit.USAGE, str(error))
    except KeyboardInterrupt:
        failure = NotProved(Exit.INTERRUPTED, "interrupted. The same command resumes.")
    say(f"NOT PROVED: {failure}")
    return failure.code


if __name__ == "__main__":
    sys.exit(main())
