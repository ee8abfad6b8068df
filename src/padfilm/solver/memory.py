"""The process's heap."""

import numpy as np

_KEPT = 32_000_000  # bytes: just below the most to which glibc adapts


def keep_freed_memory() -> None:
    """Once glibc has freed a block so large, it stops handing smaller ones back, and so need not clear them anew."""
    np.empty(_KEPT, np.uint8)
