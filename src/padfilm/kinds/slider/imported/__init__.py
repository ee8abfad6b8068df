"""A slider on the user's own Gmsh mesh."""
