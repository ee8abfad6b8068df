"""How much of a ruptured film is oil. Arrays are flows per width, (row, line of nodes along the motion)."""

import numpy as np

from padfilm.arrays import Array

# A node's void may be at most this many times its own deficit of oil, so that it vanishes with that deficit: a jump
# would keep the coupling loop from settling. The deficit lies between two nodes, and may be half of that at either.
VOID_BOUND = 4.0
LEAST = 1e-6  # of the width: the fill that is left where no oil comes


def lacking(deficit: Array, passing: Array, sources: Array, periodic: bool) -> Array:
    """What the streaks lack of the flow that a whole film would pass from each node to the next.

    They lose no oil to a pressure, though a quadratic cell that holds a front may say so. So they carry at least what
    passed the narrowest place upstream, or what a starved one of the `sources` gave them.
    """
    narrowest = np.minimum.accumulate(passing - deficit * sources)
    return np.asarray(np.minimum(deficit, passing - (narrowest[-1] if periodic else narrowest)))


def fill(streaks: Array, lack: Array, drag: Array, swept: Array, like: Array) -> Array:
    """The streaks' flow over drag·h·U, that of a whole film without pressure. `swept` is h·U.

    A node without an equation takes after the node that it is `like`.
    """
    # Along a line the streaks keep their flow, and from one line to the next their share of the gap.
    streaks = streaks.flat[like] * (swept / np.take_along_axis(swept, like % like.shape[1], axis=1))
    whole = drag * swept
    void = np.clip(whole - streaks, 0, VOID_BOUND * lack.flat[like]) / whole
    return np.asarray(np.maximum(1 - void, LEAST).ravel())


def neighbours(known: Array, periodic: bool) -> Array:
    """For each node, itself if its streaks are `known`, else such a node just upstream, else one beside it."""
    own: Array = np.arange(known.size).reshape(known.shape)
    upstream = np.vstack([own[-2:-1] if periodic else own[:1], own[:-1]])
    like = np.where(~known & known.flat[upstream], upstream, own)
    found = known.flat[like]
    for shift in (1, -1):
        beside = own[:, np.clip(np.arange(own.shape[1]) + shift, 0, own.shape[1] - 1)]
        like = np.where(~found & found.flat[beside], like.flat[beside], like)
    return like
