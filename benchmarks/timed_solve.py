"""Times a solve without the imports. Arguments: an example's name, and KEY=VALUE overrides.

With `sweep` or `cold` first, it times each further point of a run of close loads, in a sweep or one by one.
With `transient` first, it times the whole history, and with `orbit` the orbit.
"""

import json
import sys
import time

from padfilm import load, solve, sweep
from padfilm.case.document import setting

LOADS = [f"{50 + 2 * step} kN" for step in range(7)]
mode = sys.argv.pop(1) if sys.argv[1] in ("sweep", "cold", "transient", "orbit") else ""
case, times = None if mode == "orbit" else load(sys.argv[1], dict(map(setting, sys.argv[2:]))), []


def tick(*_: object) -> None:
    times.append(time.perf_counter())


if mode == "sweep":
    summary = sweep(case, {"operation.load": LOADS}, jobs=1, progress=tick)["points"][-1]["results"]
elif mode == "transient":
    from padfilm import transient  # the release, which this times too, has neither this nor `orbit`

    tick()
    history = transient(sys.argv[1])["history"]
    summary, mode = history[-1] | {"steps": len(history) - 1}, ""
    tick()
elif mode == "orbit":
    from padfilm import orbit

    tick()
    summary, mode = orbit(sys.argv[1]), ""
    tick()
else:
    tick()
    for each in [load(sys.argv[1], {"operation.load": each}) for each in LOADS] if mode else [case]:
        summary = solve(each).summary
        tick()
seconds = (times[-1] - times[1]) / (len(LOADS) - 1) if mode else times[-1] - times[0]
print(json.dumps({"seconds": seconds, **summary}))
