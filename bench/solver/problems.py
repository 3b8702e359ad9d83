"""The benchmark problems, as Minibex text. `problems.py FOLDER` writes the set and its table of minima."""

import csv
import math
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

Bounds = tuple[float, float]
UNKNOWN = ("-inf", "inf")
ZERO = ("0", "0")


@dataclass(frozen=True)
class Problem:
    name: str
    box: Sequence[Bounds]  # of x1, x2, ...
    objective: str
    minimum: tuple[str, str] = UNKNOWN  # decimals around it, where a closed form or the literature gives it
    constraints: Sequence[str] = ()

    def minibex(self) -> str:
        lines = ["variables", *(f"  x{i} in [{lo}, {hi}];" for i, (lo, hi) in enumerate(self.box, 1))]
        lines += ["minimize", f"  {self.objective};"]
        if self.constraints:
            lines += ["constraints", *(f"  {constraint};" for constraint in self.constraints), "end"]
        return "\n".join(lines) + "\n"

    def write(self, folder: Path) -> Path:
        path = folder / f"{self.name}.bch"
        path.write_text(self.minibex(), encoding="ascii")
        return path


def total(terms: Iterable[str]) -> str:
    return " + ".join(f"({term})" for term in terms)


def product(factors: Iterable[str]) -> str:
    return "*".join(f"({factor})" for factor in factors)


def numbered(n: int) -> list[tuple[int, str]]:
    return [(i, f"x{i}") for i in range(1, n + 1)]


def neighbours(n: int) -> list[tuple[str, str]]:
    return [(f"x{i}", f"x{i + 1}") for i in range(1, n)]


# Boxes are off centre where the minimizer is the origin, so that no solver meets it at its first midpoint.
def rastrigin(n: int) -> Problem:
    terms = (f"{x}^2 + 10 - 10*cos(2*pi*{x})" for _, x in numbered(n))
    return Problem(f"rastrigin{n}", [(-4.1, 6.3)] * n, total(terms), ZERO)


def michalewicz(n: int) -> Problem:
    terms = (f"-(sin({x})*sin({i}*{x}^2/pi)^20)" for i, x in numbered(n))
    known = {5: ("-4.687659", "-4.687658"), 10: ("-9.660152", "-9.660151")}
    return Problem(f"michalewicz{n}", [(0, 3.14159)] * n, total(terms), known.get(n, UNKNOWN))


def ackley(n: int) -> Problem:
    squares = total(f"{x}^2" for _, x in numbered(n))
    waves = total(f"cos(2*pi*{x})" for _, x in numbered(n))
    objective = f"20 + exp(1) - 20*exp(-0.2*sqrt(({squares})/{n})) - exp(({waves})/{n})"
    return Problem(f"ackley{n}", [(-15, 30)] * n, objective, ZERO)


def griewank(n: int) -> Problem:
    squares = total(f"{x}^2" for _, x in numbered(n))
    waves = product(f"cos({x}/sqrt({i}))" for i, x in numbered(n))
    return Problem(f"griewank{n}", [(-400, 700)] * n, f"1 + ({squares})/4000 - {waves}", ZERO)


def rosenbrock(n: int) -> Problem:
    terms = (f"100*{y}^2 - 200*{y}*{x}^2 + 100*{x}^4 + 1 - 2*{x} + {x}^2" for x, y in neighbours(n))
    return Problem(f"rosenbrock-expanded{n}", [(-5, 10)] * n, total(terms), ZERO)


def trid(n: int) -> Problem:
    terms = [f"({x} - 1)^2" for _, x in numbered(n)] + [f"-{x}*{y}" for x, y in neighbours(n)]
    least = str(-n * (n + 4) * (n - 1) // 6)
    return Problem(f"trid{n}", [(-n * n, n * n)] * n, total(terms), (least, least))


def eggholder(n: int) -> Problem:
    terms = (
        f"-({y} + 47)*sin(sqrt(abs({y} + 47 + {x}/2))) - {x}*sin(sqrt(abs({x} - {y} - 47)))" for x, y in neighbours(n)
    )
    known = {2: ("-959.6407", "-959.6406")}
    return Problem(f"eggholder{n}", [(-512, 512)] * n, total(terms), known.get(n, UNKNOWN))


def rana(n: int) -> Problem:
    def term(x: str, y: str) -> str:
        plus, minus = f"sqrt(abs({y} + {x} + 1))", f"sqrt(abs({y} - {x} + 1))"
        return f"{x}*cos({plus})*sin({minus}) + (1 + {y})*sin({plus})*cos({minus})"

    return Problem(f"rana{n}", [(-512, 512)] * n, total(term(x, y) for x, y in neighbours(n)))


def siirola(n: int) -> Problem:
    waves = product(total(f"{j**5}/4425*cos({j} + {j}*{x})" for j in range(1, 6)) for _, x in numbered(n))
    bowl = total(f"({x} - 3)^2" for _, x in numbered(n))
    return Problem(f"siirola{n}", [(-20, 20)] * n, f"100*{waves} + ({bowl})/{n}")


def ripples(n: int, reach: float) -> Problem:
    """Every pair of variables is coupled, so no structure helps, and the work grows steadily with the box."""
    terms = (f"sin({x}*{y} + {i}*{y}/{n} + {j})" for (i, x), (j, y) in combinations(numbered(n), 2))
    return Problem(f"ripples{n}-{reach:g}", [(-reach, reach)] * n, total(terms))


def lennard_jones(atoms: int) -> Problem:
    """The first atom is at the origin, the second on an axis and the third in a plane."""
    box: list[Bounds] = []
    places: list[list[str]] = []
    for atom in range(atoms):
        free = min(atom, 3)
        places.append([f"x{len(box) + axis + 1}" if axis < free else "0" for axis in range(3)])
        box += [(0, 2) if axis == atom - 1 else (-2, 2) for axis in range(free)]
    squared = (total(f"({u} - {v})^2" for u, v in zip(a, b, strict=True) if u != v) for a, b in combinations(places, 2))
    energy = total(f"(1/({square})^3 - 1)^2 - 1" for square in squared)
    known = {3: ("-3", "-3"), 4: ("-6", "-6"), 5: ("-9.103853", "-9.103852")}
    return Problem(f"lennard-jones{atoms}", box, energy, known.get(atoms, UNKNOWN))


def fit(name: str, box: Sequence[Bounds], formula: str, data: Iterable[tuple[float, float]]) -> Problem:
    """Least squares. Rounding the data to two places stands in for noise."""
    return Problem(name, box, total(f"({formula.format(t=t)} - ({y:.2f}))^2" for t, y in data))


def fits() -> list[Problem]:
    times = [k / 2 for k in range(1, 13)]
    decays = ((t, 4 * math.exp(-0.3 * t) + 2 * math.exp(-1.7 * t)) for t in times)
    wave = ((t, 3 * math.exp(-0.2 * t) * math.sin(2.3 * t + 0.7)) for t in times)
    growth = ((t, 8 / (1 + math.exp(2.5 - 0.9 * t))) for t in times)
    return [
        fit("fit-decays", [(0, 8), (0, 1), (0, 8), (1, 4)], "x1*exp(-x2*{t}) + x3*exp(-x4*{t})", decays),
        fit("fit-wave", [(0, 5), (0, 1), (0, 6), (-3, 3)], "x1*exp(-x2*{t})*sin(x3*{t} + x4)", wave),
        fit("fit-logistic", [(0, 20), (0, 10), (0, 5)], "x1/(1 + exp(x2 - x3*{t}))", growth),
    ]


def textbook() -> list[Problem]:
    branin = "(x2 - 5.1/(4*pi^2)*x1^2 + 5/pi*x1 - 6)^2 + 10*(1 - 1/(8*pi))*cos(x1) + 10"
    camel = "4*x1^2 - 2.1*x1^4 + x1^6/3 + x1*x2 - 4*x2^2 + 4*x2^4"
    goldstein_price = (
        "(1 + (x1 + x2 + 1)^2*(19 - 14*x1 + 3*x1^2 - 14*x2 + 6*x1*x2 + 3*x2^2))"
        "*(30 + (2*x1 - 3*x2)^2*(18 - 32*x1 + 12*x1^2 + 48*x2 - 36*x1*x2 + 27*x2^2))"
    )
    shubert = product(total(f"{j}*cos({j + 1}*{x} + {j})" for j in range(1, 6)) for _, x in numbered(2))
    trefethen = (
        "exp(sin(50*x1)) + sin(60*exp(x2)) + sin(70*sin(x1)) + sin(sin(80*x2)) - sin(10*(x1 + x2)) + (x1^2 + x2^2)/4"
    )
    return [
        Problem("branin", [(-5, 10), (0, 15)], branin, ("0.3978873577", "0.3978873578")),
        Problem("camel", [(-5, 5)] * 2, camel, ("-1.0316284535", "-1.0316284534")),
        Problem("goldstein-price", [(-2, 2)] * 2, goldstein_price, ("3", "3")),
        Problem("shubert", [(-10, 10)] * 2, shubert, ("-186.7310", "-186.7308")),
        Problem("trefethen", [(-1, 1)] * 2, trefethen, ("-3.3068686475", "-3.3068686474")),
    ]


def spread_points(n: int) -> Problem:
    """Points in the unit square, as far apart as can be; the last variable is the least squared distance."""
    pairs = combinations(range(n), 2)
    apart = [f"(x{i + 1} - x{j + 1})^2 + (x{n + i + 1} - x{n + j + 1})^2 >= x{2 * n + 1}" for i, j in pairs]
    ordered = [f"{x} <= {y}" for x, y in neighbours(n)]
    known = {4: ("-1", "-1"), 5: ("-0.5", "-0.5")}
    box: list[Bounds] = [*[(0, 1)] * (2 * n), (0, 2)]
    return Problem(f"spread-points{n}", box, f"-x{2 * n + 1}", known.get(n, UNKNOWN), apart + ordered)


def constrained() -> list[Problem]:
    sphere = ["x1*x2*x3*x4 >= 25", "x1^2 + x2^2 + x3^2 + x4^2 = 40"]
    simplex = [total(x for _, x in numbered(6)) + " = 1"]
    entropy = total(f"{x}*ln({x})" for _, x in numbered(6))
    return [
        Problem("hock-schittkowski71", [(1, 5)] * 4, "x1*x4*(x1 + x2 + x3) + x3", ("17.01401", "17.01402"), sphere),
        Problem("entropy6", [(0.001, 1)] * 6, entropy, ("-1.7917594693", "-1.7917594692"), simplex),
        spread_points(4),
        spread_points(5),
    ]


def problem_set() -> list[Problem]:
    sizes = {
        rastrigin: (10, 100),
        michalewicz: (5, 10, 50),
        ackley: (10, 50),
        griewank: (10, 50),
        rosenbrock: (2, 6, 20),
        trid: (6, 20),
        eggholder: (2, 5, 20),
        rana: (2, 4, 10),
        siirola: (3, 5),
    }
    scalable = [family(n) for family, counts in sizes.items() for n in counts]
    return [*textbook(), *fits(), *scalable, lennard_jones(3), lennard_jones(4), *constrained()]


def write_set(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "minima.tsv", "w", newline="", encoding="ascii") as file:
        table = csv.writer(file, delimiter="\t", lineterminator="\n")
        table.writerow(["file", "min_lo", "min_hi"])
        table.writerows([problem.write(folder).name, *problem.minimum] for problem in problem_set())


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    write_set(Path(sys.argv[1]))
