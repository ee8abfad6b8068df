"""Standard output and error, which may be closed early or know few characters."""

import codecs
import errno
import io
import os
import sys

from padfilm.output.text.plain import spelled_out


def widen_streams() -> None:
    codecs.register_error("spelled-out", spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spelled-out")


def say(text: str, end: str = "\n", error: bool = False) -> None:
    """A reader that has gone away, as `head` does, must not keep the files from being written."""
    stream = sys.stderr if error else sys.stdout
    try:
        if stream is not None:
            print(text, end=end, file=stream, flush=True)
    except OSError as failure:
        if failure.errno not in (errno.EPIPE, errno.EINVAL, errno.EIO):  # Windows gives the second, a hang-up the third
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
