"""A pad's outline, its face, and the mesh of it."""
