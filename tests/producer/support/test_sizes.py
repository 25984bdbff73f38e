import pytest

from treecsf.errors import InputError
from treecsf.support.sizes import format_size, parse_size


@pytest.mark.parametrize(
    ("text", "size"),
    [("4G", 2**32), ("1.5 GiB", 3 * 2**29), ("500MB", 5 * 10**8), ("512m", 2**29), ("77", 77)],
)
def test_sizes(text, size):
    assert parse_size(text) == size
    assert size <= parse_size(format_size(size)) <= size * 1.1


@pytest.mark.parametrize("text", ["", "-1G", "lots", "1e9", "4X", "nan"])
def test_bad_sizes(text):
    with pytest.raises(InputError, match="not a size"):
        parse_size(text)
