"""Running tmgo and its peers on one file, each with the same tolerances and limit."""

import importlib.util
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

INFINITY = Decimal("inf")
ABS_TOL = "1e-6"
OVERRUN = 10  # seconds past its limit at which a solver is killed


@dataclass(frozen=True)
class Task:
    path: Path
    limit: float
    rel_tol: str = "1e-6"
    eq_tol: str = "0"
    known: tuple[Decimal, Decimal] = (-INFINITY, INFINITY)  # holds the optimum


@dataclass(frozen=True)
class Answer:
    status: str
    seconds: float
    lower: Decimal = -INFINITY
    upper: Decimal = INFINITY
    boxes: int = 0

    @property
    def finished(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def excludes(self, known: tuple[Decimal, Decimal], slack: Decimal = Decimal(0)) -> bool:
        return self.lower - slack > known[1] or self.upper + slack < known[0]


def run(command: Sequence[str], limit: float) -> tuple[str | None, float]:
    """Standard output, or None after an overrun; and the seconds that the whole process took."""
    start = time.perf_counter()
    try:
        output = subprocess.run(command, capture_output=True, timeout=limit + OVERRUN, check=False).stdout
    except subprocess.TimeoutExpired:
        return None, limit + OVERRUN
    return output.decode(errors="replace"), time.perf_counter() - start


def from_json(output: str | None, seconds: float | None) -> Answer:
    """Without `seconds`, the solver's own count is taken."""
    try:
        report = json.loads(output or "")
    except ValueError:
        return Answer("overran" if output is None else "failed", seconds or 0)
    bounds = Decimal(report["lower"]), Decimal(report["upper"])
    return Answer(report["status"], seconds or report["seconds"], *bounds, report["boxes"])


def tmgo(
    task: Task,
    options: Sequence[str] = ("--threads", "1"),
    wrapper: Sequence[str] = (),
    program: Sequence[str] | None = None,
) -> Answer:
    program = program or shlex.split(os.environ.get("TMGO", "tmgo"))
    limits = ["--abs-tol", ABS_TOL, "--rel-tol", task.rel_tol, "--eq-tol", task.eq_tol, "--time-limit", str(task.limit)]
    return from_json(*run([*wrapper, *program, "solve", str(task.path), "--json", *limits, *options], task.limit))


def ibexopt(task: Task) -> Answer:
    command = [os.environ["IBEXOPT"], "-a", ABS_TOL, "-r", task.rel_tol, "-t", str(task.limit)]
    command += ["--rigor"] if Decimal(task.eq_tol) == 0 else ["--eps-h", task.eq_tol]
    # Without a least width it can split one variable for ever at a kink.
    command += ["--eps-x", "1e-12"]
    with tempfile.TemporaryDirectory() as folder:
        output, seconds = run([*command, "-o", f"{folder}/paving.cov", str(task.path)], task.limit)
    if output is None:
        return Answer("overran", seconds)
    if "infeasible problem" in output:
        return Answer("infeasible", seconds, lower=INFINITY)
    bounds = re.search(r"f\* in\s*\[(\S+?),\s*(\S+?)\]", output)
    if not bounds:
        return Answer("failed", seconds)
    status = "optimal" if "optimization successful" in output else "limit" if "time limit" in output else "stalled"
    return Answer(status, seconds, Decimal(bounds[1]), Decimal(bounds[2]))


def scip(task: Task) -> Answer:
    """Timed by SCIP itself, so that Python's start is not held against it."""
    script = str(Path(__file__).with_name("scip.py"))
    arguments = [str(task.path), ABS_TOL, task.rel_tol, str(task.limit)]
    output, seconds = run([sys.executable, script, *arguments], task.limit)
    if not output:
        return from_json(output, seconds)
    return from_json(output.splitlines()[-1], None)  # its LP solver may print before the answer


def available_peers() -> dict[str, Callable[[Task], Answer]]:
    peers: dict[str, Callable[[Task], Answer]] = {}
    if os.environ.get("IBEXOPT"):
        peers["IbexOpt"] = ibexopt
    if importlib.util.find_spec("pyscipopt"):
        peers["SCIP"] = scip
    return peers
