"""Real Pyomo models, solved by whichever tmgo is on PATH."""

import math
import unittest

import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.common.log import LoggingIntercept


def plane():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(-3, 3), initialize=1.7)
    model.y = pyo.Var(bounds=(-2, 2), initialize=-0.8)
    model.bestbound = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def solve(model, **arguments):
    solver = pyo.SolverFactory("tmgo")
    assert solver.available() and solver.version() is not None
    return solver.solve(model, **arguments)


class FromPyomo(unittest.TestCase):
    def test_the_global_minimum_is_found_from_a_local_one(self):
        m = plane()
        m.cost = pyo.Objective(expr=(4 - 2.1 * m.x**2 + m.x**4 / 3) * m.x**2 + m.x * m.y + (4 * m.y**2 - 4) * m.y**2)
        results = solve(m, options={"abs_tol": 1e-9, "rel_tol": 0})
        pyo.assert_optimal_termination(results)
        self.assertAlmostEqual(pyo.value(m.cost), -1.0316284534898774, delta=2e-9)
        self.assertTrue(0 <= pyo.value(m.cost) - m.bestbound[m.cost] + 1e-14 <= 2e-9)

    def test_constraints_named_expressions_and_maximizing(self):
        m = plane()
        m.radius = pyo.Expression(expr=m.x**2 + m.y**2)
        m.ring = pyo.Constraint(expr=(0.25, m.radius, 4))
        m.curve = pyo.Constraint(expr=m.x * m.y == 1)
        m.gain = pyo.Objective(expr=m.x + m.radius, sense=pyo.maximize)
        pyo.assert_optimal_termination(solve(m, symbolic_solver_labels=True))
        self.assertAlmostEqual(m.x.value, math.sqrt(2 + math.sqrt(3)), delta=1e-5)
        self.assertAlmostEqual(m.x.value * m.y.value, 1, delta=1e-9)

    def test_a_branch_that_is_not_taken_may_be_undefined(self):
        m = plane()
        m.cost = pyo.Objective(expr=pyo.Expr_if(IF=m.x >= 1, THEN=pyo.log(m.x), ELSE=(m.x + 2) ** 2 - 1))
        pyo.assert_optimal_termination(solve(m))
        self.assertAlmostEqual(m.x.value, -2, delta=1e-2)

    def test_infeasible(self):
        m = plane()
        m.disc = pyo.Constraint(expr=m.x**2 + m.y**2 <= 1)
        m.hyperbola = pyo.Constraint(expr=m.x * m.y >= 0.51)
        m.cost = pyo.Objective(expr=m.x)
        results = solve(m, load_solutions=False)
        self.assertEqual(results.solver.termination_condition, pyo.TerminationCondition.infeasible)

    def test_time_limit(self):
        m = pyo.ConcreteModel()
        m.x = pyo.Var(range(24), bounds=(-5, 5))
        pairs = [(i, j) for i in m.x for j in range(i)]
        m.cost = pyo.Objective(expr=sum(pyo.sin(m.x[i] * m.x[j] + i - 2 * j) for i, j in pairs))
        m.bestbound = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        with LoggingIntercept():
            results = solve(m, options={"time_limit": 0.3, "threads": 1})
        self.assertEqual(results.solver.termination_condition, pyo.TerminationCondition.maxIterations)
        self.assertIn("time limit", results.solver.message)
        if m.x[0].value is not None:
            self.assertLess(m.bestbound[m.cost], pyo.value(m.cost))

    def test_integers_are_refused_by_name(self):
        m = plane()
        m.x.domain = pyo.Integers
        m.cost = pyo.Objective(expr=m.x**2)
        with LoggingIntercept() as log, self.assertRaises(ApplicationError):
            solve(m)
        self.assertIn("integer and binary variables are not supported", " ".join(log.getvalue().split()))


if __name__ == "__main__":
    unittest.main()
