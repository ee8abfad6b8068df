import numpy as np
import pytest
from scipy import sparse

from padfilm.errors import SolveError
from padfilm.solver.banded import Pattern
from padfilm.solver.fixed_point import Anderson, Relaxation
from padfilm.solver.linear import LinearSolver, Operator, definite_inverse
from padfilm.solver.mirror import Mirror
from padfilm.solver.ordering import dissection
from padfilm.solver.sums import Unsummed


def transport(side, drift):
    line = sparse.diags_array([-1.0 - drift, 2.0, -1.0 + drift], offsets=[-1, 0, 1], shape=(side, side))
    return sparse.csr_array(sparse.kronsum(line, line))


@pytest.mark.parametrize("side", [20, 101, 201], ids=["banded", "double", "single"])
def test_recovers_a_known_solution_as_the_matrix_changes(side):
    solver, wanted = LinearSolver(lambda: dissection((side, side), 1, None)), np.random.default_rng(0).random(side**2)
    for drift in (0.1, 0.101, 30.0):
        matrix = transport(side, drift)
        assert solver.solve(Operator.of(matrix), matrix @ wanted) == pytest.approx(wanted, abs=1e-9)


def test_a_singular_system_is_not_a_result():
    matrix = transport(10, 0.0)
    matrix = sparse.csr_array(matrix - sparse.diags_array(matrix.sum(axis=1)))
    with pytest.raises(SolveError):
        LinearSolver().solve(Operator.of(matrix), np.ones(100))


def test_dissection_puts_the_middle_line_last():
    assert set(dissection((17, 9), 2, None).order[-9:]) == set(range(8 * 9, 9 * 9))


@pytest.mark.parametrize("grid", [(9, 7, 5), (23, 5, 11)])
def test_dense_fronts_invert_a_definite_matrix(grid):
    lines = [sparse.diags_array([-1.0, 2.1, -1.0], offsets=[-1, 0, 1], shape=(size, size)) for size in grid]
    matrix = sparse.csr_array(sparse.kron(sparse.kronsum(sparse.kronsum(*lines[:0:-1]), lines[0]), [[2, 1], [1, 3]]))
    wanted = np.random.default_rng(0).random(matrix.shape[0])
    assert definite_inverse(matrix, dissection(grid, 2, None, 2).repeated(2))(matrix @ wanted) == pytest.approx(wanted)


def grid_matrix(grid, lopsided):
    """Its entries in a pattern's order. It carries along the first axis, and is alike on both sides of the second."""
    along, across = (
        sparse.diags_array([-1.0 - d, 2.0, -1.0 + d], offsets=[-1, 0, 1], shape=(n, n))
        for n, d in zip(grid, (0.4, lopsided), strict=True)
    )
    matrix = sparse.coo_array(sparse.kronsum(across, along))
    pattern = Pattern(matrix.row, matrix.col, matrix.shape[0], Mirror.across(grid))
    return matrix, pattern, np.bincount(pattern.places, matrix.data)


@pytest.mark.parametrize("grid", [(12, 7), (12, 8), (5, 131)], ids=["with a middle line", "without", "wide"])
@pytest.mark.parametrize("lopsided", [0.0, 1e-6])
@pytest.mark.parametrize("factor", [1.0, 1 + 2j])
def test_a_mirror_changes_no_solution(grid, lopsided, factor):
    matrix, pattern, entries = grid_matrix(grid, lopsided)
    uneven, inverse = factor * np.random.default_rng(0).random(grid), pattern.inverse(factor * entries)
    for wanted in (uneven, uneven + uneven[:, ::-1], uneven - uneven[:, ::-1]):
        assert inverse(factor * (matrix @ wanted.ravel())) == pytest.approx(wanted.ravel(), abs=1e-11)


@pytest.mark.parametrize(
    "right", [None, [[1, 0], [0, 1], [1, 0]], [[1, 0], [0, 0], [0, 1]], [[0.5, 0.5], [0, 1], [1, 0]]]
)
def test_cells_are_summed_between_two_matrices(right):
    nodes, local = np.array([[0, 1], [1, 2]]), np.arange(1.0, 9).reshape(2, 2, 2)
    whole, left = np.array([[1, 3, 0], [5, 7 + 2, 4], [0, 6, 8]]), np.array([[1.0, 0, 2], [0, 1, 0]])
    found = Unsummed.of_cells([(nodes, nodes, local)], (3, 3)).between(
        sparse.csr_array(left), right and sparse.csr_array(right)
    )
    assert found.toarray() == pytest.approx(left @ whole @ (right or np.eye(3)))


def test_anderson_solves_a_linear_problem_in_as_many_steps_as_it_has_unknowns():
    random = np.random.default_rng(0)
    matrix, wanted = np.eye(5) + 0.15 * random.normal(size=(5, 5)), random.random(5)
    for memory, steps in ((8, 6), (2, 30)):
        accelerator, x = Anderson(memory=memory), np.zeros(5)
        for _ in range(steps):
            x = accelerator.step(x, matrix @ (wanted - x))
        assert x == pytest.approx(wanted, abs=1e-9)


def test_relaxation_passes_a_fixed_point_that_has_vanished_and_damps_an_overshoot():
    """The first residual all but vanishes at 0, and does at 1. A whole step overshoots the second's root sixfold."""
    relaxation, x = Relaxation(0.25), np.array([-0.3, 0.0])
    for _ in range(300):
        x = relaxation.step(x, np.array([(x[0] ** 2 + 0.01) * (1 - x[0]), 7 * (2 - x[1])]))
    assert x == pytest.approx([1, 2], abs=1e-9)
