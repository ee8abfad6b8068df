"""Meshes with named regions and boundaries, and integration over their cells."""
