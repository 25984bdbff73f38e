"""The option `--version`."""

from typing import Annotated

import typer

VERSION = "1.4.0"


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"treecsf {VERSION}")
        raise typer.Exit


Version = Annotated[
    bool,
    typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
]
