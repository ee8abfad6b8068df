"""Linear systems and fixed points. No physics."""
