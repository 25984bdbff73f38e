"""The committed records in proof/Records/. To write one: python3 -m tools.prove.records N K P."""

import shutil
from argparse import ArgumentParser

from .claim import MAX_CUTS, MAX_PARTS, MAX_VERTICES, Claim, file_of
from .errors import Exit, NotProved
from .files import read_files, write_files
from .options import PROOF, whole_number


def committed_claim(n: int, cuts: int | None) -> Claim | None:
    """The driver builds no Lean text but its own, so the files must be what it would write."""
    top = file_of(Claim(n, cuts, 1, committed=True).target)
    files = read_files(PROOF, [top, top.replace(".lean", "/Part*.lean")])
    claim = Claim(n, cuts, len(files) - 1, committed=True)
    if files and files != claim.files():
        advice = "Restore them, or name --parts"
        raise NotProved(Exit.REJECTED, f"the files of {claim.target} were edited. {advice}")
    return claim if files else None


def main() -> None:
    parser = ArgumentParser(prog="python3 -m tools.prove.records")
    for name, most in {"N": MAX_VERTICES, "CUTS": MAX_CUTS, "PARTS": MAX_PARTS}.items():
        parser.add_argument(name, type=whole_number(name, most))
    options = parser.parse_args()
    claim = Claim(options.N, options.CUTS, options.PARTS, committed=True)
    shutil.rmtree(PROOF / claim.target.replace(".", "/"), ignore_errors=True)
    write_files(PROOF, claim.files())


if __name__ == "__main__":
    main()
