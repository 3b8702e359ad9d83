"""How tmgo ($TMGO) scales: on two cores, with the size of a structured problem, and under a memory limit."""

import argparse
import os
import shlex
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

import problems
import solvers
from problems import Problem
from solvers import Answer, Task

MEBIBYTE = 2**20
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


def timed(problem: Problem, folder: Path, limit: float, threads: int, processes: int = 1) -> tuple[Answer, float]:
    """The answer and the CPU seconds of all its processes."""
    launcher = shlex.split(os.environ.get("MPIRUN", "mpirun"))
    program = [*launcher, "-n", str(processes), os.environ["TMGO_MPI"]] if processes > 1 else None
    before = os.times()
    answer = solvers.tmgo(Task(problem.write(folder), limit), ("--threads", str(threads)), program=program)
    after = os.times()
    return answer, after.children_user + after.children_system - before.children_user - before.children_system


def two_cores(folder: Path, seconds: float) -> None:
    """Grows a coupled problem until one thread needs that long."""
    for reach in range(6, 30):
        problem = problems.ripples(5, reach)
        one, cpu = timed(problem, folder, 20 * seconds, 1)
        if cpu >= seconds or not one.finished:
            break
    print(f"{problem.name}, one thread: {one.status} in {one.seconds:.2f} s, {cpu:.2f} s of CPU, {one.boxes} boxes")
    for name, threads, processes in ("threads", 2, 1), ("processes", 1, 2):
        if processes > 1 and not Path(os.environ.get("TMGO_MPI", "")).is_file():
            print("two processes: left out, since $TMGO_MPI names no program")
            continue
        two, cpu = timed(problem, folder, 20 * seconds, threads, processes)
        print(f"{problem.name}, two {name}: {two.status} in {two.seconds:.2f} s, {cpu:.2f} s of CPU, {two.boxes} boxes")
        ratio = one.seconds / two.seconds
        met = one.finished and two.finished and ratio >= 1.85
        print(f"two {name} are {ratio:.2f} times as fast (target 1.85: {verdict(met)})")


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


def search_within(mebibytes: int, folder: Path, seconds: float, *options: str) -> None:
    problem = problems.lennard_jones(5)
    answer, peak = measure(problem, folder, seconds, "--memory-limit", f"{mebibytes}M", *options)
    went_on = answer.finished or answer.seconds >= seconds
    print(f"{' '.join([problem.name, *options])}: {answer.status} after {answer.seconds:.1f} s, {answer.boxes} boxes")
    met = verdict(peak <= mebibytes * MEBIBYTE and went_on)
    print(f"peak of {peak / MEBIBYTE:.0f} MiB (target under {mebibytes} and still searching: {met})")


def memory_limit(folder: Path, seconds: float) -> None:
    """The proof needs little memory, so a second run has weak bounds and a limit that it does reach."""
    search_within(200, folder, seconds)
    search_within(24, folder, seconds, "--bounders", "interval")


def main() -> None:
    checks: dict[str, Callable[[Path, float], None]] = {
        "cores": two_cores,
        "separable": lambda folder, seconds: growth("separable", problems.michalewicz, folder, 6 * seconds),
        "chain": lambda folder, seconds: growth("chain", problems.eggholder, folder, 6 * seconds),
        "memory": lambda folder, seconds: memory_limit(folder, 3 * seconds),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=checks, action="append", help="run this check; may be repeated")
    parser.add_argument("--seconds", type=float, default=10, help="least length of the cores' search (default 10)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only or checks:
            print(f"\nScaling: {name}", flush=True)
            checks[name](Path(folder), options.seconds)


if __name__ == "__main__":
    main()
