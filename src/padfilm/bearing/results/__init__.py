"""What a solve reports: figures, warnings and the error estimate."""
