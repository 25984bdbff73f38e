import pytest
from hypothesis import given
from hypothesis import strategies as st

from commands import REFERENCE
from treecsf.certificates.reading import read_certificate
from treecsf.errors import InputError


@given(st.integers(0, 895), st.integers(1, 255), st.booleans())
def test_a_damaged_certificate_is_a_clear_error(tmp_path_factory, at, change, cut):
    data = bytearray((REFERENCE / "n10.cert").read_bytes())
    data[at] ^= change
    path = tmp_path_factory.getbasetemp() / "damaged.cert"
    path.write_bytes(data[:at] if cut else data)
    with pytest.raises(InputError, match="as a certificate"):
        read_certificate(path)
