"""Ties between nodes, as a square matrix that gives every node's value from those of the free ones."""

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse


def tie(size: int, followers: Array, leaders: Array, weights: Sparse | None = None) -> Sparse:
    """Make each follower equal to its own leader, or to a weighted mean of all the leaders."""
    followers, leaders = followers.ravel(), leaders.ravel()
    means = sparse.coo_array(sparse.eye_array(len(followers)) if weights is None else weights)
    free = np.flatnonzero(np.bincount(followers, minlength=size) == 0)
    where = np.concatenate([free, followers[means.row]]), np.concatenate([free, leaders[means.col]])
    matrix = sparse.csr_array((np.concatenate([np.ones(len(free)), means.data]), where), shape=(size, size))
    matrix.eliminate_zeros()
    return matrix


def constant_along(size: int, numbers: Array, axis: int) -> Sparse:
    """Give one value to each line of a grid of node numbers."""
    return tie(size, numbers, np.broadcast_to(np.take(numbers, [0], axis=axis), numbers.shape))
