"""Design questions: sweeps, searches and sensitivities."""
