import hashlib

from treecsf.separation.parameters import Schedule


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
