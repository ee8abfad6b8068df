"""The two ways in which a run ends without a result."""


class CaseError(ValueError):
    """The input is refused. The message names the file, the key and the cure."""


class SolveError(RuntimeError):
    """The input is sound, but no solution was found. The message gives the likely cause."""
