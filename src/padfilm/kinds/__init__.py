"""The kinds of bearing. Each holds its keys, its mesh and motion, its figures and its plots."""
