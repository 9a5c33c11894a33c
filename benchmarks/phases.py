"""Where one run spends its time, as JSON: python phases.py DECK [--memory]

With --memory it gives each phase's peak of new allocations in MB instead, since tracing them slows the run.
"""

import json
import sys
import time
import tracemalloc
from collections import Counter

from gemini_rsa.cli.tuning import tune_process

tune_process(sys.argv[1:])

from gemini_rsa import listing, read_deck  # noqa: E402
from gemini_rsa.analysis.run import analyse  # noqa: E402


def main(path, by_memory):
    spent, phase, since = Counter(), "reading", 0.0

    def enter(stage):
        nonlocal phase, since
        if by_memory:
            spent[phase] = max(spent[phase], (tracemalloc.get_traced_memory()[1] - since) / 2**20)
            tracemalloc.reset_peak()
        else:
            spent[phase] += time.perf_counter() - since
        phase = stage.split(":")[0].removesuffix(" equations").rstrip("0123456789 ")
        since = tracemalloc.get_traced_memory()[0] if by_memory else time.perf_counter()

    if by_memory:
        tracemalloc.start()
    else:
        since = time.perf_counter()
    results = analyse(read_deck(path).problems, progress=enter)
    enter("writing")
    listing(results)
    enter("")
    print(json.dumps({name: round(value, 3) for name, value in spent.items()}))


if __name__ == "__main__":
    main(sys.argv[1], "--memory" in sys.argv)
