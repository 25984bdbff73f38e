import hashlib

import pytest

from treecsf.errors import InputError
from treecsf.running.budget import available_memory, plan_memory
from treecsf.running.job import new_job
from treecsf.separation.parameters import Schedule
from treecsf.support.sizes import format_size, parse_size


def documented_draw(text, modulus):
    return 1 + int(hashlib.sha256(text.encode()).hexdigest(), 16) % (modulus - 1)


def test_derivation_is_the_documented_one():
    schedule, q = Schedule("é", 50), 2**50 - 35
    assert schedule.round(1, 2) == (q, tuple(documented_draw(f"c/1/{i}/é", q) for i in (1, 2)))
    weights = tuple(documented_draw(f"w/{i}/é", 251) for i in (1, 2, 3))
    assert schedule.shard_key(251, 3) == (weights, 251)
    assert schedule.shard_key(251, 2) == ((weights[0], 0, 0), 251)


def test_primes_descend_and_then_ascend():
    assert [Schedule("", 4).round(i, 1).q for i in range(8)] == [13, 11, 7, 5, 3, 17, 19, 23]
    assert [Schedule("", 2).round(i, 1).q for i in range(3)] == [3, 5, 7]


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


@pytest.mark.parametrize(
    ("membership", "file"),
    [
        ("0::/a/b", "a/memory.max"),
        ("0::/", "memory.max"),
        ("5:cpu:/\n4:memory:/a/b", "memory/a/b/memory.limit_in_bytes"),
    ],
)
def test_container_limit_bounds_the_default(tmp_path, membership, file):
    (tmp_path / "cgroup").write_text(membership + "\n")
    (tmp_path / "a/b").mkdir(parents=True)
    (tmp_path / "a/b/memory.max").write_text("max\n")
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / file).write_text("10000000\n")
    assert available_memory(tmp_path / "cgroup", tmp_path) == 9_000_000


def test_less_memory_means_fewer_workers():
    sweep = new_job(29, Schedule(), None, None, None).sweep
    assert plan_memory(sweep, 16, 2**34).workers == 16
    assert 1 < plan_memory(sweep, 16, 2**30).workers < 16
