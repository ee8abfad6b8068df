"""Bai's case 4 in the paper's units (Btu, s, in, °F), for the peers. Temperatures are rises above the supply."""

import numpy as np

LENGTH, GAP, THICKNESS = 2.5, 1e-4, 0.75
GAMMA, PHI, K_OIL, K_SOLID, H = 0.405, 160.7, 1.74e-6, 602e-6, 57.87e-6


def grid(along: int, film: int, solid: int) -> tuple[np.ndarray, np.ndarray]:
    x = np.linspace(0, LENGTH, along + 1)
    depth = np.linspace(0, THICKNESS, solid + 1)
    return x, np.concatenate([-depth[:0:-1], np.linspace(0, GAP, film + 1), GAP + depth[1:]])
