"""The `check` command, and the one place where its exit code is set.

Python and typer both exit with 1 on an error, and here that code means REJECTED. So everything,
the import of libraries included, happens inside `run`, and only a finished audit can return 1.
"""

import sys

from .running.streams import cause_of, complain, printable, settle

__all__ = ["main"]


def run(arguments: list[str]) -> int:
    from .running.command import Finished, app

    try:
        app(arguments, prog_name="check")
    except Finished as finished:
        return finished.code
    except SystemExit as stop:
        if stop.code == 130 or isinstance(stop.__context__, KeyboardInterrupt):
            return 130
        if stop.code == 0 and ("--help" in arguments or arguments in (["-h"], ["--version"])):
            return 0
        if stop.code == 0:  # beside a certificate, this code would say that it is verified
            complain("-h and --version take no other argument; nothing was checked")
        elif stop.code != 2:  # with 2, typer has explained a wrong call
            raise
    return 2


def main() -> None:
    """Run `check` on the process's arguments, and exit."""
    # An unknown option is echoed back, and a wildcard can make a file's name into one.
    arguments = [printable(a) if a.startswith("-") and not a.isprintable() else a for a in sys.argv]
    try:
        code = run(arguments[1:])
    except KeyboardInterrupt:
        code = 130
    except BaseException as error:
        complain(cause_of(error))
        code = 2
    if not settle("stdout") and code != 130:
        code = 2
    settle("stderr")
    sys.exit(code)


if __name__ == "__main__":
    main()
