"""The files that a run or a study leaves, and how they are written safely."""
