"""Sources that run on several threads give what they would give one after another."""

import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from treecsf.support.threads import chained

SOURCES = st.lists(st.lists(st.none() | st.integers(0, 5), max_size=8), max_size=8)


@given(SOURCES, st.integers(1, 4), st.integers(0, 10))
def test_the_order_is_that_of_the_sources_and_few_are_open(sources, workers, room):
    open_, counts = set(), [0]

    def source(index):
        open_.add(index)
        counts.append(len(open_))
        yield from sources[index]
        open_.remove(index)

    found = list(chained(map(source, range(len(sources))), workers, room, int))
    assert found == [item for items in sources for item in items if item is not None]
    assert max(counts) <= workers


def test_later_sources_pause_while_their_items_wait():
    made = []

    def later():
        while True:
            made.append(1)
            yield 1

    items = chained([iter([None] * 500 + [0]), later()], 2, 3, int)
    assert next(items) == 0
    assert len(made) == 4


def test_no_thread_outlives_a_reader_that_stops():
    before = threading.active_count()
    items = chained((iter(range(10**9)) for _ in range(5)), 3, 10, int)
    assert next(items) == 0
    items.close()
    assert threading.active_count() == before


def test_an_error_in_a_source_reaches_the_reader():
    with pytest.raises(ZeroDivisionError):
        list(chained([iter([1]), (1 // x for x in (1, 0))], 2, 10, int))
