"""Work that takes many solves: convergence, verification and sweeps."""
