"""Which Lean the driver takes, and where it installs one. Scripts stand in for other versions."""

import os
import shutil
import subprocess

import pytest
from tools.prove.errors import NotProved
from tools.prove.toolchain import Toolchain, get_toolchain

from commands import ROOT
from proof.driving import Driver, script


def stand_in(prefix, version, real="/nowhere"):
    """A Lean that names this version, and leaves all else to the one in `real`."""
    for tool, name in {"lake": "Lake (Lean version {})", "lean": "Lean (version {}, x)"}.items():
        script(
            prefix / "bin" / tool,
            f'case $1 in --version) echo "{name.format(version)}";;\n'
            f"--print-prefix) echo '{prefix}';; *) exec '{real}/{tool}' \"$@\";; esac",
        )
    return prefix / "bin"


@pytest.mark.parametrize(
    ("versions", "option", "taken"),
    [
        (["4.9.0", "4.33.0"], None, "4.33.0"),
        (["4.34.0", "4.330.0", "4.33.0-rc1", "4.33.1", "4.33.0"], None, "4.33.1"),
        (["4.33.0", "4.33.10", "4.33.1"], "4.33.1", "4.33.1"),
        (["4.33.0", "4.34.0-rc1", "4.34.0"], "4.34.0", "4.34.0"),
    ],
)
def test_the_first_lake_that_will_do_is_taken(tmp_path, monkeypatch, versions, option, taken):
    monkeypatch.setenv("PATH", os.pathsep.join(str(stand_in(tmp_path / v, v)) for v in versions))
    assert get_toolchain(ROOT / "proof", tmp_path, option, 0).bin == tmp_path / taken / "bin"


@pytest.mark.parametrize(
    ("installed", "option", "taken"),
    [
        ([], None, "4.33.0"),
        ([], "4.35.0", "4.35.0"),
        (["4.34.0", "4.33.1-rc1"], None, "4.33.0"),
        (["4.33.0", "4.33.10 (default)", "4.33.9"], None, "4.33.10"),
        (["4.33.0", "4.33.1"], None, "4.33.1"),
        (["4.33.0", "4.33.1"], "4.33.0", "4.33.0"),
    ],
)
def test_elan_is_told_the_version(tmp_path, monkeypatch, installed, option, taken):
    lines = (f"echo 'leanprover/lean4:v{version}'" for version in installed)
    script(tmp_path / "bin" / "elan", "\n".join(lines))
    monkeypatch.setenv("PATH", str(stand_in(tmp_path, "${ELAN_TOOLCHAIN#*:v}")))
    assert f"version {taken}," in get_toolchain(ROOT / "proof", tmp_path, option, 0).version


@pytest.mark.parametrize(("folder", "option"), [(".lean", "4.33.0"), (".lean-4.33.0", None)])
def test_an_installed_lean_is_found_with_and_without_the_option(
    tmp_path, monkeypatch, folder, option
):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    shutil.copy(ROOT / "proof" / "lean-toolchain", tmp_path)
    installed = stand_in(tmp_path / folder, "4.33.0")
    (tmp_path / folder / "installed").touch()
    assert get_toolchain(tmp_path, tmp_path / "work", option, 0).bin == installed
    with pytest.raises(NotProved, match="is needed"):
        get_toolchain(tmp_path, tmp_path / "work", "4.33.1", 0)


def test_the_record_names_the_lean_that_ran_and_no_part_passes_to_another(project, driver):
    driver.run("--n 5 --parts 1 --only 0", code=3)
    newer = stand_in(driver.work / "newer", "4.34.0", project.toolchain.bin)
    driver.env["PATH"] += f"{os.pathsep}{newer}"
    driver.lend_build(project, toolchain=Toolchain(newer, "Lean (version 4.34.0, x)"))
    assert "part 0 took" in driver.run("--n 5 --lean 4.34.0")
    assert driver.record("n5")["lean"] == "Lean (version 4.34.0, x)"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Return where the driver has a stand-in for micromamba put Lean, and then finds it again."""
    stand_in(tmp_path / "package", "4.33.0")
    copy = f"{shutil.which('cp')} -r {tmp_path}/package"
    script(tmp_path / "micromamba", f'until [ "$1" = --prefix ]; do shift; done; {copy} "$2"')
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(clone, work, cache):
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / cache))
        (tmp_path / clone).mkdir(exist_ok=True)
        shutil.copy(ROOT / "proof" / "lean-toolchain", tmp_path / clone)
        first = get_toolchain(tmp_path / clone, tmp_path / work, None, 0)
        (tmp_path / "micromamba").unlink()
        assert get_toolchain(tmp_path / clone, tmp_path / work, None, 0) == first
        (marker,) = tmp_path.rglob("installed")
        return marker.parent.relative_to(tmp_path).as_posix()

    return install


@pytest.mark.parametrize(
    ("clone", "work", "place"),
    [
        ("clone", "work", "clone/.lean-4.33.0"),
        ("a clone", "work", "work/.lean-4.33.0"),
        ("a clone", "a clone/work", "cache/treecsf/lean-4.33.0"),
    ],
)
def test_lean_is_installed_where_the_path_has_no_space(install, clone, work, place):
    """.ci/prove has the real Lean compile in a clone with a space."""
    assert install(clone, work, "cache") == place


def test_a_folder_that_cannot_be_written_is_passed_over(install, tmp_path):
    (tmp_path / "clone" / ".lean-4.33.0.lock").mkdir(parents=True)  # which not even root can open
    assert install("clone", "work", "cache") == "work/.lean-4.33.0"


def test_with_a_space_in_every_path_it_says_what_to_do(install):
    with pytest.raises(NotProved, match="Name one in --work"):
        install("a clone", "a work", "a cache")


def test_a_read_only_checkout_proves(driver):
    driver.move_to_clone()
    if os.geteuid() == 0:  # Root writes to read-only folders, unless it gives that power up.
        driver.launcher = ["setpriv", "--bounding-set=-dac_override"]
    subprocess.run(["chmod", "-R", "a-w", driver.root], check=True)
    assert subprocess.call([*driver.launcher, "touch", driver.root / "proof" / "probe"])
    driver.run("--n 5")


@pytest.mark.parametrize(
    ("programs", "cause"),
    [
        ({}, "the PATH has neither"),
        ({"lake": "exit 0", "lean": "exit 1"}, "the PATH has neither"),
        ({"conda": "exit 1"}, "conda could not install it"),
        ({"mamba": "exit 0"}, "mamba could not install it"),
    ],
)
def test_without_the_right_lean_it_says_how_to_get_elan(tmp_path, programs, cause):
    for name, text in programs.items():
        script(tmp_path / name, text)
    driver = Driver(ROOT, tmp_path / "work")
    driver.move_to_clone()
    driver.env |= {"PATH": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    output = driver.run("--n 5", code=4)
    assert cause in output
    assert "Install elan" in output
