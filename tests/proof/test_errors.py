"""Bad options and too little memory each get their message and exit code."""

import errno
import os
import subprocess
import sys

import pytest
from tools.prove.errors import failure, refusal
from tools.prove.options import parse_options, size

from commands import ROOT
from proof.driving import Driver
from treecsf.support.sizes import parse_size


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *(
            (f"--n={n}", "N must be a whole number from 1 to 511")
            for n in (0, -3, 512, 2.5, "x", "")
        ),
        *((f"--cuts={cuts}", "CUTS must be a whole number from 1 to 63") for cuts in (0, 64, "x")),
        ("--workers 0", "--workers: it must be"),
        ("--parts 0", "--parts: it must be"),
        *((f"--memory={text}", "--memory: it must be a size") for text in ("16X", "-1G", "")),
        *(
            (f"--lean={text}", "4.33.0 or newer")
            for text in ("4.32.2", "4.9.0", "4.33.0-rc1", "4.34", "new")
        ),
        ("--only 1", "--only needs --parts"),
        *((f"--parts 4 --only={only}", "from 0 to 3") for only in ("4", "2-1", "0,", "")),
        ("--fast", "unrecognized arguments"),
    ],
)
def test_a_bad_option_is_named(tmp_path, options, cause):
    assert cause in Driver(ROOT, tmp_path / "work").run(options, code=2)
    assert not (tmp_path / "work").exists()


@pytest.mark.parametrize("version", ["4.33.0", "4.33.1-rc1", "4.34.0-rc2", "4.100.0", "5.0.0"])
def test_the_pinned_lean_and_any_newer_may_be_named(version):
    assert parse_options([f"--lean=v{version}"]).lean == version


@pytest.mark.parametrize(
    ("output", "code"),
    [
        ("resource exhausted (error code: 28, no space left on device)", 2),
        ("ld: final link failed: Disk quota exceeded", 2),
        ("'lean': resource exhausted (error code: 11, resource temporarily unavailable)", 5),
        ("cc: fatal error: cannot execute 'cc1': vfork: Cannot allocate memory", 5),
        ("error: Lean exited with code 137", 5),
        ("error: Lean exited with code 1", 6),
    ],
)
def test_what_lake_prints_decides_the_exit_code(output, code):
    assert failure("part 0", 1, output).code == code


def test_a_refused_fork_is_a_lack_of_memory():
    assert refusal(BlockingIOError(errno.EAGAIN, os.strerror(errno.EAGAIN))).code == 5


@pytest.mark.parametrize("variable", ["N=", "N=3 3", "CUTS=0"])
def test_make_passes_on_its_variables(variable):
    result = subprocess.run(["make", "prove", variable], cwd=ROOT, capture_output=True, text=True)
    assert f"{variable.split('=')[0]} must be a whole number" in result.stderr
    assert result.returncode


@pytest.mark.parametrize(
    "text", ["4G", "4GiB", "4GB", "1.5 gib", "800M", "500MB", "2T", "64k", "16", "16B"]
)
def test_sizes_are_read_as_produce_reads_them(text):
    assert size(text) == parse_size(text)


@pytest.mark.parametrize("options", ["--n 29 --memory 100M", "--n 99", "--n 511 --cuts 6"])
def test_too_little_memory_is_seen_before_anything_is_built(project, tmp_path, options):
    driver = Driver(ROOT, tmp_path / "work", project.toolchain.bin)
    assert "GB of memory" in driver.run(options, code=5)
    assert not driver.work.exists()


def test_finished_parts_need_no_memory(driver):
    driver.run("--n 5 --parts 1 --only 0", code=3)
    assert "is done already" in driver.run("--n 5 --parts 1 --memory 1M")


def test_a_tilde_is_the_home_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    options = parse_options(["--work=~/parts", "--out=~"])
    assert (options.work, options.out) == (tmp_path / "parts", tmp_path)


def test_an_old_python_is_named():
    code = "import sys; sys.version_info = (3, 10); import tools.prove"
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 2
    assert "Python 3.11 or later" in result.stderr


def test_a_work_folder_that_cannot_be_made_is_named(driver):
    driver.work = driver.work.with_name("file")
    driver.work.touch()
    assert str(driver.work) in driver.run("--n 5", code=2)


def test_a_limit_on_addresses_is_not_taken_for_a_missing_lean(driver):
    command = f"ulimit -v 900000; {sys.executable} -m tools.prove --n 5 --work {driver.work}"
    result = subprocess.run(["sh", "-c", command], cwd=ROOT, env=driver.env, capture_output=True)
    assert result.returncode == 5
    assert b"ulimit -v" in result.stderr
