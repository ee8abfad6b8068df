import numpy as np
import pytest
from scipy import sparse

from padfilm.errors import SolveError
from padfilm.solver.linear import LinearSolver, Operator, definite_inverse
from padfilm.solver.ordering import dissection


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
