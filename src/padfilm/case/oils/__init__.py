"""Oils: what a datasheet gives, and the laws of viscosity."""
