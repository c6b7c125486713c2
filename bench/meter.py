"""Runs a command with its output in a file, and prints what it cost as JSON. Node cannot ask this of a child."""

import json
import os
import subprocess
import sys
import time


def main(output: str, command: list[str]) -> None:
    with open(output, "wb") as sink:
        started = time.perf_counter()
        child = subprocess.Popen(command, stdout=sink, stderr=sink)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
    rss_unit = 1 if sys.platform == "darwin" else 1024
    cost = {
        "exitCode": os.waitstatus_to_exitcode(status),
        "seconds": seconds,
        "cpuSeconds": usage.ru_utime + usage.ru_stime,
        "peakBytes": usage.ru_maxrss * rss_unit,
    }
    print(json.dumps(cost))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
