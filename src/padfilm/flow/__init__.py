"""Pressure, velocity and dissipation in the film."""
