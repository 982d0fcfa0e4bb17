"""Plants and learners that are written in Python."""
import numpy
from numpy.testing import assert_allclose

import arena
from example import A, B, P, PLANT


class Disturbed(arena.Plant):
    """The disturbance unmodelled of the environment positive."""

    def __init__(self, size=0.1):
        vars(self).update(PLANT, size=size)

    def disturbance(self, x, u):
        return self.size * numpy.tanh(numpy.roll(x, 1))


class Tank(arena.Plant):
    """It drains by the square root of its level, and states no model."""

    E, blocks, s, r, x0, stop = 1, 1, 1, 0, 16, 1.5

    def advance(self, x, u):
        return x[0] ** 0.5 - u[0] / 100


class Fixed(arena.Agent):
    """It knows the plant, and applies the gain that it is given."""

    kinds = ("positive",)

    def __init__(self, problem, gain=(0, 2, 0)):
        self.problem, self.gain = problem, gain

    def act(self, x):
        return self.problem.apply_gain(self.gain, x) if len(x) > 1 else 0

    policy = act

    def estimate(self):
        return (A, B) if len(self.problem.s) > 1 else None


for length in ({"episodes": 30}, {"steps": 300}):
    results = arena.run({
        "runs": 2, **length, "measures": ["gap"],
        "environments": [{"use": Disturbed, "with": {"size": 0.05}},
                         {"use": "positive", "with": {"disturbance": "unmodelled", "noise": 0.05}}],
        "agents": [Fixed, {"use": Fixed, "name": "idle", "with": {"gain": [1, 0, 0]}}]})
    runs = results.runs().set_index(["environment", "agent", "run"])
    numbers = runs[["regret", "cost", "realized", "steps", "gap"]].astype(float)
    assert_allclose(numbers.loc["Disturbed"], numbers.loc["positive"], atol=1e-9)
    curves = results.curves().groupby("agent")
    assert (curves["diagnostic_rho"].count() == curves.size()).all() and (curves["diagnostic_rho"].max() == 0).all()
    assert curves["diagnostic_verdict: Theorem 2"].mean().to_dict() == {"Fixed": 0, "idle": 1}
    assert (curves["gap"].count() == 4 * 20).all()
    assert_allclose(curves["diagnostic_Theorem 1: greatest"].mean()["idle"], 4.5 / P[1])

tank = arena.run({"runs": 1, "episodes": 2, "environments": [Tank], "agents": [Fixed]}).runs()
assert_allclose(tank["cost"], 2 * (16 + 4 + 2))
