"""How much work can run at once."""

import os
import sys


def usable_cores() -> int:
    """The cores that this process may run on, which a cluster or a container can limit."""
    count = os.cpu_count() or 1
    return min(count, len(os.sched_getaffinity(0))) if sys.platform == "linux" else count
