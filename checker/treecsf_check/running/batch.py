"""Audit the files in turn, print the results, and choose the exit code."""

import json
from pathlib import Path
from time import perf_counter

from .audit import Audit
from .cluster import Cluster
from .options import Options
from .receipts import ReceiptError
from .report import record, summary
from .streams import cause_of, complain, printable, say

EXIT_CODES = {"REJECTED": 1, "ERROR": 2, "PARTIAL": 3, "VERIFIED": 0}  # the first that applies


def check_files(files: list[Path], options: Options, cluster: Cluster | None, as_json: bool) -> int:
    records, outcomes = [], set()
    for path in files:
        started, audit = perf_counter(), Audit(path, options, cluster)
        try:
            audit.run()
        except Exception as error:
            subject = "" if isinstance(error, ReceiptError) else f"cannot check {path}: "
            complain(subject + cause_of(error))
            outcomes.add("ERROR")
            continue
        result = record(audit, started)
        line = printable(f"{audit.verdict} {path}: {result['statement']}")
        say(json.dumps(result) if as_json else line)
        records.append(result)
        outcomes.add(audit.verdict)
    if len(files) > 1 and not as_json:
        say(summary(records))
    return next(code for outcome, code in EXIT_CODES.items() if outcome in outcomes)
