import pytest

from treecsf.functions.evaluation import residue
from treecsf.functions.rounds import Round
from treecsf.separation.parameters import Schedule
from treecsf.separation.refinement import Entry, Inseparable, Refiner

EQUAL_AT_2 = [(0, 1, 2, 2, 2, 1, 1, 1), (0, 1, 2, 3, 1, 1, 1, 1)]


def test_equal_functions_end_the_widening():
    twins = [Entry(EQUAL_AT_2[0], []), Entry(EQUAL_AT_2[0], [])]
    with pytest.raises(Inseparable, match="same 8-truncation"):
        Refiner(Schedule(), 3, widen=True).separate([twins])


def test_a_round_that_splits_nothing_is_not_kept():
    class Unlucky(Schedule):
        def round(self, index, width):
            return Round(7, (0, 0, 0)) if index < 3 else super().round(index, width)

    entries, refiner = [Entry(tree, []) for tree in EQUAL_AT_2], Refiner(Unlucky(), 3, widen=False)
    refiner.separate([entries])
    assert refiner.rounds == [Schedule().round(3, 3)]
    assert [e.residues for e in entries] == [[residue(t, refiner.rounds[0])] for t in EQUAL_AT_2]
