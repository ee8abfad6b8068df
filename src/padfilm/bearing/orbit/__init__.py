"""A runner under a load that repeats: its steps in time, its cycles, and what they add up to."""
