"""A film with its solids: its mesh, its equilibrium, the coupling loop and the error estimate."""
