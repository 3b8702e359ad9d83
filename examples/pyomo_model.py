"""The six-hump camel function outside a disc, solved by the tmgo that is on PATH."""

import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.x = pyo.Var(bounds=(-3, 3))
m.y = pyo.Var(bounds=(-2, 2))
m.cost = pyo.Objective(expr=(4 - 2.1 * m.x**2 + m.x**4 / 3) * m.x**2 + m.x * m.y + (4 * m.y**2 - 4) * m.y**2)
m.outside = pyo.Constraint(expr=m.x**2 + m.y**2 >= 0.64)
m.bestbound = pyo.Suffix(direction=pyo.Suffix.IMPORT)

results = pyo.SolverFactory("tmgo").solve(m, options={"time_limit": 60})
print(results.solver.termination_condition, m.bestbound[m.cost], pyo.value(m.cost))
