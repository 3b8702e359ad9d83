#!/usr/bin/env python3
"""Compares tmgo's search with ImFil and NLopt's Nelder-Mead after 100 n evaluations, as a Markdown table.

Needs the PyPI packages sqimfil, nlopt and numpy<2.3. Every solver gets the same boxes and the same random starts.
"""

import argparse
import ctypes
import importlib
import math
import random
import statistics
from collections.abc import Callable
from typing import Any

from noisy_problems import HELD_OUT, PROBLEMS, Point, Problem

Doubles = ctypes.POINTER(ctypes.c_double)
BatchFunction = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, Doubles, Doubles, ctypes.c_int)


class Counted:
    """A problem that remembers the least of its first 100 n values, whatever a solver goes on to ask."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.budget = 100 * problem.size
        self.calls = 0
        self.best = math.inf

    def __call__(self, x: Point) -> float:
        value = self.problem.function([float(coordinate) for coordinate in x])
        self.calls += 1
        if self.calls <= self.budget and value < self.best:
            self.best = value
        return value


Solver = Callable[[Counted, Point], None]


def tmgo_solver(library: ctypes.CDLL, with_direct: bool) -> Solver:
    def solve(function: Counted, start: Point) -> None:
        problem, size = function.problem, len(start)

        def evaluate(_context: int, results: Any, points: Any, count: int) -> int:
            for k in range(count):
                results[k] = function(points[k * size : (k + 1) * size])
            return 0

        vector = ctypes.c_double * size
        lower, upper = vector(*[problem.lower] * size), vector(*[problem.upper] * size)
        search = ctypes.c_void_p()
        if (
            library.tmgo_blackbox_new(ctypes.byref(search), size, lower, upper, None)
            or library.tmgo_blackbox_set_start(search, vector(*start), None)
            or (not with_direct and library.tmgo_blackbox_set_direct_budget(search, 0, None))
            or library.tmgo_blackbox_minimize(search, BatchFunction(evaluate), None, None)
        ):
            raise RuntimeError(f"tmgo failed on {problem.name}")
        library.tmgo_blackbox_free(search)

    return solve


def imfil(function: Counted, start: Point) -> None:
    """NaN is ImFil's mark of a failed point. With its default scales it would stop short of the budget."""
    numpy, solver = importlib.import_module("numpy"), importlib.import_module("SQImFil")
    bounds = numpy.array([[function.problem.lower, function.problem.upper]] * len(start), dtype=float)
    options = solver.optset(scale_depth=16, maxfail=16)
    solver.minimize(lambda x: function(x.ravel()), numpy.array(start), bounds, function.budget, options)


def nelder_mead(function: Counted, start: Point) -> None:
    nlopt = importlib.import_module("nlopt")
    solver = nlopt.opt(nlopt.LN_NELDERMEAD, len(start))
    solver.set_lower_bounds(function.problem.lower)
    solver.set_upper_bounds(function.problem.upper)
    solver.set_maxeval(function.budget)
    solver.set_min_objective(lambda x, _gradient: math.inf if math.isnan(value := function(x)) else value)
    solver.optimize(start)


def defined_start(problem: Problem, stream: random.Random) -> Point:
    while True:
        start = [stream.uniform(problem.lower, problem.upper) for _ in range(problem.size)]
        if not math.isnan(problem.function(start)):
            return start


def median_result(solver: Solver, problem: Problem, starts: int, seed: int) -> float:
    stream = random.Random(seed)
    results = []
    for _ in range(starts):
        function = Counted(problem)
        solver(function, defined_start(problem, stream))
        results.append(function.best)
    return statistics.median(results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="the path of libtmgo.so")
    parser.add_argument("--starts", type=int, default=11, help="how many runs each median is taken over")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--held-out", action="store_true", help="use the second set of problems")
    arguments = parser.parse_args()
    problems = HELD_OUT if arguments.held_out else PROBLEMS
    library = ctypes.CDLL(arguments.library)
    solvers = [tmgo_solver(library, True), tmgo_solver(library, False), imfil, nelder_mead]
    print("| problem | n | tmgo | tmgo, `--direct 0` | ImFil | Nelder-Mead |\n|---|---|---|---|---|---|")
    wins = [0, 0]
    for problem in problems:
        values = [median_result(solver, problem, arguments.starts, arguments.seed) for solver in solvers]
        wins = [count + (value <= min(values[2:])) for count, value in zip(wins, values, strict=False)]
        print(f"| {problem.name} | {problem.size} | " + " | ".join(f"{value:.3g}" for value in values) + " |")
    print(f"| at least as good as both, of {len(problems)} | | {wins[0]} | {wins[1]} | | |")


if __name__ == "__main__":
    main()
