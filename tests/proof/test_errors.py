"""Bad options, a missing Lean and too little memory each get their message and exit code."""

import subprocess
import sys

import pytest
from tools.prove import machine
from tools.prove.options import parse_options

from commands import ROOT
from proof.driving import Driver


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *(
            (f"--n={n}", "N must be a whole number from 1 to 511")
            for n in (0, -3, 512, 2.5, "x", "")
        ),
        *((f"--cuts={cuts}", "CUTS must be a whole number from 1 to 63") for cuts in (0, 64, "x")),
        ("--workers 0", "--workers must be"),
        ("--parts 0", "--parts must be"),
        ("--memory 16", "--memory must be a size"),
        ("--only 1", "--only needs --parts"),
        *((f"--parts 4 --only={only}", "from 0 to 3") for only in ("4", "2-1", "0,", "")),
        ("--fast", "unrecognized arguments"),
    ],
)
def test_a_bad_option_is_named(tmp_path, options, cause):
    assert cause in Driver(ROOT, tmp_path / "work").run(options, code=2)
    assert not (tmp_path / "work").exists()


@pytest.mark.parametrize("variable", ["N=", "N=3 3", "CUTS=0"])
def test_make_passes_on_its_variables(variable):
    result = subprocess.run(["make", "prove", variable], cwd=ROOT, capture_output=True, text=True)
    assert f"{variable.split('=')[0]} must be a whole number" in result.stderr
    assert result.returncode


@pytest.mark.parametrize(
    ("programs", "cause"),
    [
        ({}, "the PATH has neither"),
        ({"lake": "echo 'Lake version 5.0.0 (Lean version 4.9.0)'"}, "the PATH has neither"),
        ({"conda": "exit 1"}, "conda could not install it"),
        ({"mamba": "exit 0"}, "mamba could not install it"),
    ],
)
def test_without_the_right_lean_it_says_how_to_get_elan(tmp_path, programs, cause):
    for name, script in programs.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    driver = Driver(ROOT, tmp_path / "work")
    driver.move_to_copy(built=False)
    driver.env["PATH"] = str(tmp_path)
    output = driver.run("--n 5", code=4)
    assert cause in output
    assert "Install elan" in output


@pytest.mark.parametrize("options", ["--n 29 --memory 100M", "--n 99", "--n 511 --cuts 6"])
def test_too_little_memory_is_seen_before_any_part_starts(driver, options):
    assert "GB of memory" in driver.run(options, code=5)
    assert not driver.work.exists()


def test_memory_limits_the_workers():
    part = machine.part_bytes(41)
    assert [machine.workers_within(41, 4, share * part) for share in (1, 2.9, 9)] == [1, 2, 4]


def test_many_cores_make_no_more_parts_than_lean_can_join(monkeypatch):
    monkeypatch.setattr(machine, "cores", lambda: 512)
    assert machine.default_parts(41) == 256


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
    driver.work.touch()
    assert str(driver.work) in driver.run("--n 5", code=2)


def test_a_limit_on_addresses_is_not_taken_for_a_missing_lean(driver):
    command = f"ulimit -v 900000; {sys.executable} -m tools.prove --n 5 --work {driver.work}"
    result = subprocess.run(["sh", "-c", command], cwd=ROOT, env=driver.env, capture_output=True)
    assert result.returncode == 5
    assert b"ulimit -v" in result.stderr
