"""Audit the files in turn, print the results, and choose the exit code."""

import json
import sys
from pathlib import Path
from time import perf_counter

from ..reading.model import CannotCheck
from .audit import Audit
from .cluster import Cluster
from .options import Options
from .progress import printable
from .report import record, summary

EXIT_CODES = {"REJECTED": 1, "ERROR": 2, "PARTIAL": 3, "VERIFIED": 0}  # the first that applies


def check_files(files: list[Path], options: Options, cluster: Cluster | None, as_json: bool) -> int:
    records, outcomes = [], set()
    for path in files:
        started, audit = perf_counter(), Audit(path, options, cluster)
        try:
            audit.run()
        except (CannotCheck, OSError, MemoryError) as error:
            cause = "not enough memory" if isinstance(error, MemoryError) else error
            print(printable(f"error: cannot check {path}: {cause}"), file=sys.stderr)
            outcomes.add("ERROR")
            continue
        result = record(audit, started)
        line = printable(f"{audit.verdict} {path}: {result['statement']}")
        print(json.dumps(result) if as_json else line, flush=True)
        records.append(result)
        outcomes.add(audit.verdict)
    if len(files) > 1 and not as_json:
        print(summary(records), flush=True)
    return next(code for outcome, code in EXIT_CODES.items() if outcome in outcomes)
