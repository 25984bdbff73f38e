"""The user's settings of matplotlib change no picture and no plot."""

import pytest

from commands import ENVIRONMENT, REFERENCE, run
from producer.library_support import csf

SETTINGS = "text.usetex: True\npdf.fonttype: 3\nfont.size: 30\nfont.weight: bold\nbackend: TkAgg\n"


@pytest.mark.parametrize(
    "call",
    [("draw", "[('a_1', '$b')]", "--names", "--out"), ("report", REFERENCE / "n10.cert", "--plot")],
    ids=["draw", "report"],
)
def test_the_same_pdf_under_any_settings_and_with_no_type_3_font(call, tmp_path):
    (tmp_path / "matplotlibrc").write_text(SETTINGS)
    jupyter = ENVIRONMENT | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    result = run("csf", *call, "theirs.pdf", cwd=tmp_path, env=jupyter)
    assert result.returncode == 0, result.stderr
    csf(*call, tmp_path / "ours.pdf")
    written = (tmp_path / "theirs.pdf").read_bytes()
    assert written == (tmp_path / "ours.pdf").read_bytes()
    assert b"/FontFile2" in written and b"/Type3" not in written
