"""Times padfilm.solve on one example, without the imports. Argument: the example's name."""

import json
import sys
import time

from padfilm import load, solve

case = load(sys.argv[1])
start = time.perf_counter()
summary = solve(case).summary
print(json.dumps({"seconds": time.perf_counter() - start, "min_film": summary["min_film"]}))
