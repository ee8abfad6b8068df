"""Progress on standard error: one line that is rewritten on a terminal, and a few lines in a log."""

import sys
import time

from padfilm.output.text.streams import say

_BAR = 30


class ProgressLine:
    def __init__(self, quiet_for: float) -> None:
        """Work that ends within `quiet_for` seconds shows nothing."""
        self._live = sys.stderr is not None and sys.stderr.isatty()
        self._next = time.monotonic() + quiet_for
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            say("\r" + " " * self._width, end="\r", error=True)

    def say(self, text: str, now: bool = False) -> None:
        if now or time.monotonic() >= self._next:
            self._next = time.monotonic() + (0.05 if self._live else 1.0)
            if self._live:
                say("\r" + text.ljust(self._width), end="", error=True)
                self._width = max(self._width, len(text))
            else:
                say(text, error=True)

    def bar(self, done: int, total: int) -> None:
        filled = _BAR * done // total
        self.say(f"[{'#' * filled}{'.' * (_BAR - filled)}] {done}/{total} points", now=done == total)
