"""How tmgo ($TMGO) scales: with threads, with the size of a structured problem, and under a memory limit."""

import argparse
import os
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

import problems
import solvers
from problems import Problem
from solvers import Answer, Task

MEBIBYTE = 2**20
MEMORY_LIMIT = 200 * MEBIBYTE
REPEATS = 3


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def measure(problem: Problem, folder: Path, limit: float, *options: str) -> tuple[Answer, int]:
    """The answer and the peak resident bytes."""
    record = folder / "peak"
    wrapper = [os.environ.get("PEAK_MEMORY", "bench/peak_memory"), str(record)]
    answer = solvers.tmgo(Task(problem.write(folder), limit), options, wrapper)
    if answer.status in ("failed", "overran"):
        raise SystemExit(f"tmgo {answer.status} on {problem.name}")
    return answer, int(record.read_text())


def threads(folder: Path, seconds: float) -> None:
    """Grows a coupled problem until one thread needs that long."""
    for size in range(3, 30):
        problem = problems.siirola(size)
        one, _ = measure(problem, folder, 20 * seconds, "--threads", "1")
        if one.seconds >= seconds or not one.finished:
            break
    two, _ = measure(problem, folder, 20 * seconds, "--threads", "2")
    for count, answer in (("one thread", one), ("two threads", two)):
        print(f"{problem.name}, {count}: {answer.status} in {answer.seconds:.2f} s, {answer.boxes} boxes")
    ratio = one.seconds / two.seconds
    met = one.finished and two.finished and ratio >= 1.85
    print(f"two threads are {ratio:.2f} times as fast (target 1.85: {verdict(met)})")


def growth(kind: str, family: Callable[[int], Problem], folder: Path, limit: float) -> None:
    times, peaks, finished = [], [], True
    for problem in family(10), family(100):
        runs = [measure(problem, folder, limit, "--threads", "1")]
        if runs[0][0].seconds < 1:
            runs += [measure(problem, folder, limit, "--threads", "1") for _ in range(REPEATS - 1)]
        answer, peak = runs[0]
        times.append(statistics.median(run.seconds for run, _ in runs))
        peaks.append(peak)
        finished = finished and answer.finished
        print(f"{problem.name}: {answer.status} in {times[-1]:.3f} s, {peak / MEBIBYTE:.1f} MiB")
    time, memory = times[1] / times[0], peaks[1] / peaks[0]
    met = verdict(finished and max(time, memory) <= 20)
    print(f"{kind}, ten times the size: {time:.1f} times the time, {memory:.1f} times the memory (target 20: {met})")


def memory_limit(folder: Path, seconds: float) -> None:
    problem = problems.lennard_jones(5)
    answer, peak = measure(problem, folder, seconds, "--memory-limit", str(MEMORY_LIMIT))
    went_on = answer.finished or answer.seconds >= seconds
    print(f"{problem.name}: {answer.status} after {answer.seconds:.1f} s, {answer.boxes} boxes")
    met = verdict(peak <= MEMORY_LIMIT and went_on)
    print(f"peak of {peak / MEBIBYTE:.0f} MiB (target under {MEMORY_LIMIT // MEBIBYTE} and still searching: {met})")


def main() -> None:
    checks: dict[str, Callable[[Path, float], None]] = {
        "threads": threads,
        "separable": lambda folder, seconds: growth("separable", problems.michalewicz, folder, 6 * seconds),
        "chain": lambda folder, seconds: growth("chain", problems.eggholder, folder, 6 * seconds),
        "memory": lambda folder, seconds: memory_limit(folder, 3 * seconds),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=checks, action="append", help="run this check; may be repeated")
    parser.add_argument("--seconds", type=float, default=10, help="least length of the threads' search (default 10)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only or checks:
            print(f"\nScaling: {name}", flush=True)
            checks[name](Path(folder), options.seconds)


if __name__ == "__main__":
    main()
