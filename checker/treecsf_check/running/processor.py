"""Name the processor, and set numpy up for it. This module must not import numpy."""

import os
import platform
import re
import warnings
from contextlib import suppress
from pathlib import Path

# The first three are numpy's names from version 2.4 on; the rest are the older ones.
AVX512 = "X86_V4 AVX512_ICL AVX512_SPR AVX512F AVX512CD AVX512_SKX AVX512_CLX AVX512_CNL"


def cpu_field(name: str) -> str:
    with suppress(OSError):
        if found := re.search(rf"^{name}\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M):
            return found[1]
    return ""


def processor_name() -> str:
    return cpu_field("model name") or platform.machine()


def tune_numpy() -> None:
    """Call before numpy is imported. The user's own settings are left alone."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # unused threads, in a process that forks
    is_zen4 = (cpu_field("vendor_id"), cpu_field("cpu family")) == ("AuthenticAMD", "25")
    if is_zen4 and "NPY_ENABLE_CPU_FEATURES" not in os.environ:
        # There, numpy's AVX-512 sort is several times slower than its AVX2 sort.
        os.environ.setdefault("NPY_DISABLE_CPU_FEATURES", AVX512)
        warnings.filterwarnings("ignore", "(?s).*NPY_DISABLE_CPU_FEATURES")
