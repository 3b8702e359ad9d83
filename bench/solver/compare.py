"""Times tmgo ($TMGO) on one thread beside the peers that are present: IbexOpt ($IBEXOPT) and SCIP (pyscipopt).

Without folders it runs the project's own problems. A folder holds .bch, .mbx or .nl files, and perhaps a minima.tsv
with the columns file, and any of min_lo, min_hi, rel_tol and eq_tol. The exit status is 1 if tmgo's bounds exclude a
known optimum, or if it fails to answer.
"""

import argparse
import csv
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import problems
import solvers
from solvers import Answer, Task

SUFFIXES = (".bch", ".mbx", ".nl")
MEASURABLE = 0.1  # seconds; a peer that is quicker is timing little but its start
PEER_SLACK = Decimal("1e-4")  # peers round what they print, and SCIP accepts points that are slightly infeasible


def tasks(folder: Path, pattern: str, limit: float) -> Iterator[Task]:
    rows: dict[str, dict[str, str]] = {}
    if (folder / "minima.tsv").exists():
        with open(folder / "minima.tsv", newline="", encoding="utf-8") as file:
            rows = {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}
    for path in sorted(folder.glob(pattern)):
        if path.suffix in SUFFIXES:
            row = rows.get(path.name, {})
            known = Decimal(row.get("min_lo", "-inf")), Decimal(row.get("min_hi", "inf"))
            yield Task(path, limit, row.get("rel_tol", "1e-6"), row.get("eq_tol", "0"), known)


def judge(answer: Answer, task: Task, is_peer: bool) -> Answer:
    size = max((abs(end) for end in task.known if end.is_finite()), default=Decimal(0))
    slack = PEER_SLACK * max(size, Decimal(1)) if is_peer else Decimal(0)
    return replace(answer, status="WRONG") if answer.excludes(task.known, slack) else answer


def cell(answer: Answer) -> str:
    return f"{answer.status:>11}{answer.seconds:9.3f} s"


def charged(answer: Answer, limit: float) -> float:
    return min(answer.seconds, limit) if answer.finished else limit


def print_ratio(name: str, ours: Sequence[Answer], theirs: Sequence[Answer], work: Sequence[Task]) -> None:
    """A run that does not finish is charged the limit, so a ratio against one understates the difference."""
    ratios = {
        task.path.stem: charged(peer, task.limit) / charged(own, task.limit)
        for own, peer, task in zip(ours, theirs, work, strict=True)
        if (peer.finished or peer.status in ("limit", "overran")) and peer.seconds >= MEASURABLE
    }
    if ratios:
        mean = statistics.geometric_mean(ratios.values())
        print(f"tmgo is {mean:.1f} times as fast as {name}, over {len(ratios)} that take it {MEASURABLE} s or more")
        print(f"  slower on: {', '.join(problem for problem, ratio in ratios.items() if ratio < 1) or 'none'}")


def compare(work: Sequence[Task], peers: dict[str, Callable[[Task], Answer]]) -> bool:
    runners: dict[str, Callable[[Task], Answer]] = {"tmgo": solvers.tmgo, **peers}
    answers: dict[str, list[Answer]] = {name: [] for name in runners}
    print(f"{'problem':26}" + "".join(f"{name:>22}" for name in runners) + f"{'boxes':>12}")
    for task in work:
        for name, runner in runners.items():
            answers[name].append(judge(runner(task), task, name in peers))
        cells = "".join(cell(column[-1]) for column in answers.values())
        print(f"{task.path.stem:26}{cells}{answers['tmgo'][-1].boxes:12}", flush=True)
    for name, column in answers.items():
        verb = "closed without proof" if name == "SCIP" else "proved"
        wrong, unread = (sum(answer.status == status for answer in column) for status in ("WRONG", "unread"))
        finished = sum(answer.finished for answer in column)
        print(f"{name}: {finished} of {len(work)} {verb}, {wrong} wrong" + (f", {unread} not read" if unread else ""))
    for name in peers:
        print_ratio(name, answers["tmgo"], answers[name], work)
    return not any(answer.status in ("WRONG", "failed", "overran") for answer in answers["tmgo"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--limit", type=float, default=5, help="seconds for each run (default 5)")
    parser.add_argument("--only", default="*", metavar="PATTERN", help="only the files that match")
    parser.add_argument("--no-peers", action="store_true", help="run tmgo alone")
    options = parser.parse_args()
    peers = {} if options.no_peers else solvers.available_peers()
    sound = True
    with tempfile.TemporaryDirectory() as own:
        if not options.folders:
            problems.write_set(Path(own))
        for folder in options.folders or [Path(own)]:
            work = list(tasks(folder, options.only, options.limit))
            if not work:
                parser.error(f"no model in {folder} matches {options.only}")
            print(f"\n{folder if options.folders else 'Whole solves'}: one thread, {options.limit:g} s each")
            sound = compare(work, peers) and sound
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
