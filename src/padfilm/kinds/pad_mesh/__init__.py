"""A pad from a mesh file, for the kinds that take one: its keys, its face, its materials and its walls."""
