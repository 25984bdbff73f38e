"""The library's theorems rest on no other axiom, and each guard against one can fail."""

import pytest
from tools.prove.audit import accept, ask_lean, refuse_banned_words
from tools.prove.errors import NotProved

from proof.driving import append


def evaluations(*theorems):
    return {f"Treecsf.{name}._native.native_decide.ax_1_1" for name in theorems}


def ask(project, folder, module, theorem):
    project.build(f"Treecsf.{module}")
    return ask_lean(
        project, folder / "Ask.lean", f"import Treecsf.{module}\n", f"Treecsf.{theorem}"
    )


@pytest.mark.parametrize("theorem", ["sound", "sound_cuts"])
def test_soundness_rests_on_the_standard_axioms_alone(project, tmp_path, theorem):
    report = ask(project, tmp_path, "Soundness", theorem)
    assert set(report.axioms) <= {"propext", "Classical.choice", "Quot.sound"}


def test_five_cuts_rests_on_its_parts_and_its_pair(project, tmp_path):
    report = ask(project, tmp_path, "FiveCuts", "five_cuts")
    own = evaluations("FiveCuts.part0", "FiveCuts.part1", "not_cutsDistinguish_5_32")
    accept(report, "Treecsf.five_cuts : CutsDistinguish 5 31 ∧ ¬CutsDistinguish 5 32", own)
    with pytest.raises(NotProved, match="in place of"):
        accept(report, "Treecsf.five_cuts : CutsDistinguish 5 32", own)


def test_six_cuts_fail_by_one_pair(project, tmp_path):
    name = "not_cutsDistinguish_6_42"
    report = ask(project, tmp_path, "Examples.SixCuts", name)
    accept(report, f"Treecsf.{name} : ¬CutsDistinguish 6 42", evaluations(name))


@pytest.mark.parametrize(
    "line",
    [
        "theorem a : False := sorry",
        "theorem a : False := sorryAx _ false",
        "theorem a : False := by admit",
        "axiom a : False",
        "unsafe def a := 1",
        "partial def a (n : Nat) : Nat := a n",
        '@[extern "a"] def a := 1',
        "@[inline, export lean_a] def a := 1",
        "attribute [implemented_by b] a",
        "set_option debug.skipKernelTC true",
        "theorem a : 1 = 1 := by native_decide",
    ],
)
def test_a_banned_word_is_refused(tmp_path, line):
    (tmp_path / "A.lean").write_text(f"def fine := 1\n{line}\n")
    with pytest.raises(NotProved, match=r"A\.lean:2 has the banned word"):
        refuse_banned_words(tmp_path, [tmp_path / "A.lean"])


def test_the_driver_refuses_a_banned_word_a_warning_and_another_axiom(driver):
    soundness = driver.move_to_copy() / "Treecsf" / "Soundness.lean"
    honest = soundness.read_bytes()
    causes = {
        "axiom extra : False": "the banned word `axiom`",
        "def first (a idle : Nat) := a": "`idle`",
        "theorem Treecsf.extra : 1 < 2 := by decide +native\n"
        "theorem Treecsf.sound {N K parts rounds} (hp : 0 < parts)\n"
        "    (h : ∀ part < parts, search N K parts part rounds = true) : Distinguishes N :=\n"
        "  (And.intro (honest hp h) extra).1": "other axioms: Treecsf.extra._native",
    }
    for text, cause in causes.items():
        soundness.write_bytes(honest.replace(b"theorem sound ", b"theorem honest "))
        append(soundness, f"\n{text}\n")
        assert cause in driver.run("--n 5", code=6)
    assert not list(driver.work.glob("*.json"))
