"""Noisy and partly undefined test functions. Each is at least 0, and NaN where it is undefined."""

import math
import struct
import zlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

Point = Sequence[float]
Function = Callable[[Point], float]


class Problem(NamedTuple):
    name: str
    size: int
    lower: float
    upper: float
    function: Function


def jitter(x: Point) -> float:
    """White noise in [0, 1) that is the same whenever the point is."""
    return zlib.crc32(struct.pack(f"{len(x)}d", *x)) / 2**32


def offsets(x: Point) -> list[float]:
    """The distances from a point that no regular division of a box meets."""
    return [value - math.sin(1.7 * i + 0.6) for i, value in enumerate(x)]


def bowl(x: Point) -> float:
    return sum((i + 1) * d * d for i, d in enumerate(offsets(x)))


def coupled(x: Point) -> float:
    d = offsets(x)
    return sum(sum(d[: i + 1]) ** 2 for i in range(len(d)))


def rosenbrock(x: Point) -> float:
    return sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:], strict=False))


def rippled_bowl(x: Point) -> float:
    return sum(d * d + 0.1 * (1 - math.cos(15 * math.pi * d)) for d in offsets(x))


def modulated(x: Point) -> float:
    return coupled(x) * (1 + 0.75 * math.cos(80 * sum(x)) / 3)


def noisy_rosenbrock(x: Point) -> float:
    return rosenbrock(x) * (1 + 0.02 * jitter(x)) + 1e-4 * jitter(x)


def noisy_coupled(x: Point) -> float:
    return coupled(x) * (1 + 0.1 * jitter(x)) + 1e-3 * jitter(x)


def staircase(x: Point) -> float:
    return bowl([round(50 * value) / 50 for value in x])


def ackley(x: Point) -> float:
    d = offsets(x)
    funnel = 20 * math.exp(-0.2 * math.sqrt(sum(v * v for v in d) / len(d)))
    return 20 + math.e - funnel - math.exp(sum(math.cos(2 * math.pi * v) for v in d) / len(d))


def oscillator_fit(x: Point) -> float:
    """Fits damping and stiffness through an integrator whose number of steps jumps with them."""
    steps = 3 + int(2 * (x[0] + x[1]))
    position, speed, misfit = 1.0, 0.0, 0.0
    for t in range(1, 9):
        for _ in range(steps):
            position += 0.25 / steps * speed
            speed -= 0.5 / steps * (x[0] * speed + x[1] * position)
            position += 0.25 / steps * speed
        misfit += (position - math.exp(-0.2 * t) * (math.cos(0.7 * t) + 2 / 7 * math.sin(0.7 * t))) ** 2
    return misfit


def noisy_kinks(x: Point) -> float:
    return sum(abs(d) for d in offsets(x)) * (1 + 0.05 * jitter(x))


def random_failures(x: Point) -> float:
    return math.nan if jitter(x) < 0.15 else coupled(x)


def hidden_wall(x: Point) -> float:
    """The minimum lies on a slanted hidden constraint."""
    d = offsets(x)
    return math.nan if sum(d) < 0 else sum(v * v for v in d) + sum(d)


def holes(x: Point) -> float:
    return math.nan if math.sin(5 * x[0]) * math.sin(5 * x[1]) < -0.5 else rippled_bowl(x)


def hidden_ball(x: Point) -> float:
    return math.nan if sum(v * v for v in x) > 6 else bowl(x) * (1 + 0.05 * jitter(x))


PROBLEMS = [
    Problem("rippled bowl", 2, -2, 3, rippled_bowl),
    Problem("rippled bowl", 8, -2, 3, rippled_bowl),
    Problem("modulated quadratic", 4, -2, 3, modulated),
    Problem("noisy Rosenbrock", 2, -2, 2.5, noisy_rosenbrock),
    Problem("noisy Rosenbrock", 4, -2, 2.5, noisy_rosenbrock),
    Problem("noisy coupled quadratic", 6, -2, 3, noisy_coupled),
    Problem("staircase", 5, -2, 3, staircase),
    Problem("Ackley", 3, -8, 11, ackley),
    Problem("oscillator fit", 2, 0, 5, oscillator_fit),
    Problem("noisy kinks", 4, -2, 3, noisy_kinks),
    Problem("random failures", 3, -2, 3, random_failures),
    Problem("hidden wall", 3, -2, 3, hidden_wall),
    Problem("holes", 2, -2, 3, holes),
    Problem("hidden ball", 6, -2, 3, hidden_ball),
]


def beale(x: Point) -> float:
    return sum((c - x[0] * (1 - x[1] ** (i + 1))) ** 2 for i, c in enumerate((1.5, 2.25, 2.625)))


def powell(x: Point) -> float:
    return (x[0] + 10 * x[1]) ** 2 + 5 * (x[2] - x[3]) ** 2 + (x[1] - 2 * x[2]) ** 4 + 10 * (x[0] - x[3]) ** 4


def wood(x: Point) -> float:
    first, second = 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, 90 * (x[3] - x[2] ** 2) ** 2
    return first + second + (1 - x[2]) ** 2 + 10 * (x[1] + x[3] - 2) ** 2 + 0.1 * (x[1] - x[3]) ** 2


def zakharov(x: Point) -> float:
    d = offsets(x)
    weighted = sum(0.5 * (i + 1) * v for i, v in enumerate(d))
    return sum(v * v for v in d) + weighted * weighted + weighted**4


def rastrigin(x: Point) -> float:
    return sum(d * d + 2 * (1 - math.cos(2 * math.pi * d)) for d in offsets(x))


def dixon_price(x: Point) -> float:
    return (x[0] - 1) ** 2 + sum((i + 1) * (2 * x[i] ** 2 - x[i - 1]) ** 2 for i in range(1, len(x)))


def cut_himmelblau(x: Point) -> float:
    return math.nan if x[0] * x[1] > 3 else (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2


def entropy(x: Point) -> float:
    return math.nan if min(x) <= 0 else sum(v * math.log(v) + 1 / math.e for v in x)


def noisy(function: Function) -> Function:
    return lambda x: function(x) * (1 + 0.03 * jitter(x))


# No constant of the search was chosen on these.
HELD_OUT = [
    Problem("noisy Beale", 2, -4, 4.5, noisy(beale)),
    Problem("noisy Powell", 4, -2, 3, noisy(powell)),
    Problem("noisy Wood", 4, -2, 3, noisy(wood)),
    Problem("noisy Zakharov", 6, -2, 3, noisy(zakharov)),
    Problem("Rastrigin", 5, -4, 5, rastrigin),
    Problem("noisy Dixon-Price", 8, -2, 3, noisy(dixon_price)),
    Problem("noisy largest offset", 3, -2, 3, noisy(lambda x: max(map(abs, offsets(x))))),
    Problem("noisy cut Himmelblau", 2, -5, 6, noisy(cut_himmelblau)),
    Problem("failing Zakharov", 4, -2, 3, noisy(lambda x: math.nan if jitter(x[::-1]) < 0.1 else zakharov(x))),
    Problem("noisy entropy", 5, -1, 2, noisy(entropy)),
]
