"""A solid's mesh from a user's file: read, checked and, where that is safe, repaired."""

from padfilm.mesh.solid.facets import bodies, skin
from padfilm.mesh.solid.reading import read_solid

__all__ = ["bodies", "read_solid", "skin"]
