"""How tmgo-mpi scales on a cluster that SimGrid simulates. `make bench-cluster` builds the program and runs this."""

import argparse
import json
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import problems

BANDWIDTH = "10Gbps"
NEAR, FAR = 5e-6, 50e-3  # seconds from one host to another

# Each host has a link of its own to a switch that is never the limit, so a message crosses two links.
PLATFORM = """<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="host" suffix="" radical="0-{last}" speed="{speed}f" bw="{bandwidth}" lat="{half}s"/>
</platform>
"""

SETTINGS = ["smpi/simulate-computation:no", "smpi/host-speed:1Gf", "contexts/stack-size:1024"]


@dataclass(frozen=True)
class Run:
    seconds: float
    boxes: int
    meetings: int
    idle: float  # these two are means over the ranks, in seconds
    meeting: float


@dataclass(frozen=True)
class Simulator:
    program: Path
    model: Path
    speed: float

    def run(self, ranks: int, latency: float = NEAR, seed: int = 0) -> Run:
        folder = Path(tempfile.mkdtemp(dir=self.model.parent))
        platform, hosts = folder / "platform.xml", folder / "hosts"
        platform.write_text(PLATFORM.format(last=ranks - 1, speed=self.speed, bandwidth=BANDWIDTH, half=latency / 2))
        hosts.write_text("".join(f"host{rank}\n" for rank in range(ranks)))
        command = ["smpirun", "-no-privatize", "-np", str(ranks), "-platform", str(platform), "-hostfile", str(hosts)]
        command += [*(f"--cfg={setting}" for setting in SETTINGS), "--log=root.thres:error", str(self.program)]
        command += ["solve", str(self.model), "--threads", "1", "--seed", str(seed), "--json"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(f"no proof on {ranks} ranks:\n{done.stdout}{done.stderr}")
        answer = json.loads(done.stdout)
        if ranks == 1:
            return Run(answer["seconds"], answer["boxes"], 0, 0, 0)
        team = answer["ranks"]
        losses = team["idle_seconds"]["mean"], team["meeting_seconds"]["mean"]
        return Run(answer["seconds"], answer["boxes"], team["meetings"], *losses)


def print_row(ranks: int, latency: float, run: Run, alone: Run) -> None:
    print(
        f"{ranks:5} {latency * 1e3:10g} {run.seconds:10.1f} {alone.seconds / run.seconds / ranks:10.1%}",
        f"{run.boxes / alone.boxes:6.2f} {run.meetings:8} {run.idle / run.seconds:6.1%}",
        f"{run.meeting / run.seconds:8.1%}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="tmgo-smpi")
    parser.add_argument("--reach", type=float, default=12, help="half the width of the box (default 12)")
    parser.add_argument("--speed", type=float, default=4e6, help="a host's operations a second (default 4e6)")
    parser.add_argument("--ranks", type=int, nargs="*", default=[16, 64, 256, 1024], help="counts on 5 us links")
    parser.add_argument("--far-ranks", type=int, nargs="*", default=[64], help="counts on 50 ms links")
    parser.add_argument("--seeds", type=int, default=2, help="one-process runs, of which the best counts")
    parser.add_argument("--jobs", type=int, default=2, help="simulations at a time; it changes no figure")
    options = parser.parse_args()
    problem = problems.ripples(5, options.reach)
    cases = [(ranks, NEAR) for ranks in options.ranks] + [(ranks, FAR) for ranks in options.far_ranks]
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(options.jobs) as pool:
        simulator = Simulator(options.program.resolve(), problem.write(Path(folder)), options.speed)
        singles = [pool.submit(simulator.run, 1, NEAR, seed) for seed in range(options.seeds)]
        teams = [pool.submit(simulator.run, *case) for case in cases]
        alone = min((single.result() for single in singles), key=lambda run: run.seconds)
        print(f"{problem.name}: {alone.boxes} boxes on one host, which does {options.speed:g} operations a second")
        print("ranks latency/ms  simulated efficiency  boxes meetings   idle  meeting")
        print_row(1, 0, alone, alone)
        for case, team in zip(cases, teams, strict=True):
            print_row(*case, team.result(), alone)


if __name__ == "__main__":
    main()
