#!/usr/bin/env python3
"""Times `tmgo search` in 4 variables with 1 job and with 4, on a program that sleeps for uneven times."""

import argparse
import json
import subprocess
from typing import Any

# The sleep is spread evenly from 0.2 to 1.8 times its mean, and is the same whenever the point is.
PROGRAM = """exec awk 'BEGIN {
    for (i = 2; i <= 5; i++) { sum += ARGV[i] - sin(i); value += sum^2; mix += ARGV[i] * 7919e3 * sqrt(i) }
    noise = (mix % 1 + 1) % 1
    system("sleep " ARGV[1] * (0.2 + 1.6 * noise))
    printf "%.17g\\n", value * (1 + 0.05 * noise)
}' "$@"
"""


def search(tmgo: str, jobs: int, mean: float) -> Any:
    ranges = [f"x{i}=-2:3" for i in range(4)]
    command = [tmgo, "search", *ranges, f"--jobs={jobs}", "--json", "--", "sh", "-c", PROGRAM, "sleeper", str(mean)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tmgo", help="the path of the program")
    parser.add_argument("--sleep", type=float, default=0.1, help="the mean sleep in seconds")
    arguments = parser.parse_args()
    one, four = (search(arguments.tmgo, jobs, arguments.sleep) for jobs in (1, 4))
    if any(one[key] != four[key] for key in ("value", "point", "evaluations")):
        raise SystemExit("the answer depends on the number of jobs")
    print(f"{one['evaluations']} evaluations: {one['seconds']:.1f} s with 1 job, {four['seconds']:.1f} s with 4")
    print(f"{one['seconds'] / four['seconds']:.2f} times as fast, with the same answer")


if __name__ == "__main__":
    main()
