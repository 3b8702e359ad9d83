"""scip.py FILE ABS_TOL REL_TOL SECONDS: solves with SCIP, and prints an answer in the form of tmgo's.

SCIP reads .nl itself. Of Minibex this reads scalar formulas over scalars and vectors, and reports all else "unread".
"""

import ast
import json
import math
import operator
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pyscipopt

BINARY: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
RELATIONS = {"<": operator.le, ">": operator.ge, "=": operator.eq}
STATUSES = {"optimal": "optimal", "gaplimit": "optimal", "infeasible": "infeasible", "timelimit": "limit"}


def apply(name: str, x: Any) -> Any:
    if name == "abs":
        return abs(x)
    if name == "sqr":
        return x**2
    return getattr(math if isinstance(x, float) else pyscipopt, "log" if name == "ln" else name)(x)


class Reader:
    def __init__(self, model: Any) -> None:
        self.model = model
        self.names: dict[str, Any] = {"pi": math.pi, "oo": math.inf}

    def value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id=name):
                return self.names[name]
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return -self.value(operand) if isinstance(sign, ast.USub) else self.value(operand)
            case ast.BinOp(left=left, op=op, right=right):
                return BINARY[type(op)](self.value(left), self.value(right))
            case ast.Call(func=ast.Name(id=name), args=[argument]) if name in self.names:
                return self.names[name][int(self.value(argument)) - 1]
            case ast.Call(func=ast.Name(id=name), args=[argument]):
                return apply(name, self.value(argument))
        raise ValueError("not a scalar formula")

    def formula(self, text: str) -> Any:
        return self.value(ast.parse(" ".join(text.replace("^", "**").split()), mode="eval").body)

    def variable(self, lower: float, upper: float) -> Any:
        variable = self.model.addVar(lb=lower if lower > -math.inf else None, ub=upper if upper < math.inf else None)
        # As a general expression it keeps the formula's shape; a polynomial would be multiplied out.
        return pyscipopt.scip.buildGenExprObj(variable)

    def declare(self, statement: str) -> None:
        found = re.fullmatch(r"(\w+)\s*(?:\[(\d+)\])?(?:\s*in\s*\[([^,]+),([^,]+)\])?", statement)
        if not found:
            raise ValueError("not a scalar or vector")
        name, size, lower, upper = found.groups()
        parts = [
            self.variable(self.formula(lower or "-oo"), self.formula(upper or "oo")) for _ in range(int(size or 1))
        ]
        self.names[name] = parts if size else parts[0]

    def statement(self, section: str, statement: str) -> None:
        if section == "constants":
            name, text = statement.split("=")
            self.names[name.strip()] = self.formula(text)
        elif section == "variables":
            self.declare(statement)
        elif section == "constraints":
            left, relation, right = re.split(r"([<>=])=?", statement)
            self.model.addCons(RELATIONS[relation](self.formula(left) - self.formula(right), 0))
        else:
            level = self.model.addVar(lb=None)
            excess = self.formula(statement) - level
            self.model.addCons(excess <= 0 if section == "minimize" else excess >= 0)
            self.model.setObjective(level, section)

    def read(self, text: str) -> None:
        text = re.sub(r"//[^\n]*|/\*.*?\*/", "", text, flags=re.DOTALL)
        before, *parts = re.split(r"(?i)\b(constants|variables|minimize|maximize|constraints|end)\b", text)
        if before.strip():
            raise ValueError("functions are not read")
        for section, body in zip(parts[::2], parts[1::2], strict=True):
            for statement in filter(None, map(str.strip, body.split(";"))):
                self.statement(section.lower(), statement)


def solve(path: Path, abs_tol: float, rel_tol: float, limit: float) -> dict[str, Any]:
    model = pyscipopt.Model()
    model.hideOutput()
    try:
        if path.suffix == ".nl":
            model.readProblem(str(path))
        else:
            Reader(model).read(path.read_text(errors="replace"))
    except (OSError, ValueError, KeyError, TypeError, AttributeError, SyntaxError, NotImplementedError):
        return {"status": "unread", "lower": "-inf", "upper": "inf", "boxes": 0, "seconds": 0}
    model.setParams({"limits/absgap": abs_tol, "limits/gap": rel_tol, "limits/time": limit})
    model.optimize()
    bounds = [model.getDualbound(), model.getPrimalbound()]
    lower, upper = sorted(math.copysign(math.inf, x) if model.isInfinity(abs(x)) else x for x in bounds)
    return {
        "status": STATUSES.get(model.getStatus(), "stalled"),
        "lower": repr(lower),
        "upper": repr(upper),
        "boxes": model.getNTotalNodes(),
        "seconds": model.getTotalTime(),
    }


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)
    print(json.dumps(solve(Path(sys.argv[1]), *map(float, sys.argv[2:5]))))
