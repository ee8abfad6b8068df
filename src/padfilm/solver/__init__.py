"""Linear solves, the viscosity-temperature coupling, and the balance of the load."""
