import msgpack.fallback
import pytest
from hypothesis import given
from hypothesis import strategies as st

from commands import REFERENCE
from treecsf.certificates.model import Header
from treecsf.certificates.reading import read_certificate
from treecsf.certificates.writing import Writer
from treecsf.errors import InputError
from treecsf.functions.rounds import Round
from treecsf.separation import parameters
from treecsf.separation.refinement import Entry


@pytest.fixture(autouse=True, scope="module", params=[msgpack, msgpack.fallback], ids=["C", "pure"])
def implementation(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(msgpack, "Unpacker", request.param.Unpacker)
        yield


def test_the_entries_may_be_larger_than_a_header(tmp_path, monkeypatch):
    monkeypatch.setattr(parameters, "MAX_HEADER_BYTES", 2**14)
    entries = [Entry((0, *[1] * 99), [i]) for i in range(1000)]
    with (tmp_path / "large.cert").open("wb") as stream:
        writer = Writer(stream)
        writer.header(Header(len(entries), (Round(1009, (1, 2, 3)),), ""))
        writer.entries(len(entries), entries)
        sha256 = writer.trailer()
    certificate = read_certificate(tmp_path / "large.cert")
    assert (certificate.entries, certificate.sha256) == (entries, sha256)


@given(st.integers(0, 895), st.integers(1, 255), st.booleans())
def test_a_damaged_certificate_is_a_clear_error(tmp_path_factory, at, change, cut):
    data = bytearray((REFERENCE / "n10.cert").read_bytes())
    data[at] ^= change
    path = tmp_path_factory.getbasetemp() / "damaged.cert"
    path.write_bytes(data[:at] if cut else data)
    with pytest.raises(InputError, match="as a certificate"):
        read_certificate(path)
