"""A learner in a loop of one's own, and the fit of that loop's log."""
import numpy
import pandas
from numpy.testing import assert_allclose

import arena
from example import A, B, COSTS, refusal

generator = numpy.random.default_rng(1)
learner = arena.agent("adaptive", COSTS, steps=3000, epsilon=0.3, decay=0.999, intercept=True)
x, rows = numpy.ones(3), []
for _ in range(3000):
    u = learner.act(x)
    after = A @ x + B @ u + generator.uniform(0.5, 1, 3)
    learner.observe(x, u, 0, after)
    rows.append([*x, *u])
    x = after
rows.append([*x, *[numpy.nan] * 4])
assert learner.gain == [0, 2, 0]
assert_allclose(numpy.array(learner.K) @ x, [0, 0, x[1], 0])

log = pandas.DataFrame(rows, columns="x1 x2 x3 u1 u2 u3 u4".split())
regressors = numpy.c_[log.values[:-1], numpy.ones(3000)]
expected = numpy.linalg.lstsq(regressors, log.values[1:, :3], rcond=None)[0].T
fit = arena.fit(log, COSTS, intercept=True)
assert_allclose(numpy.c_[fit.A, fit.B, fit.c], expected, atol=1e-9)
assert_allclose(numpy.c_[learner.estimate()], expected[:, :7], atol=1e-6)
assert (fit.gain, fit.K, fit.excited) == ([0, 2, 0], learner.K, True)
assert expected[:, :3].min() < 0
assert_allclose(fit.q, numpy.r_[COSTS["s"], COSTS["r"]] + expected[:, :7].T @ fit.p, rtol=1e-7)
assert_allclose(fit.p, numpy.c_[numpy.eye(3), numpy.transpose(fit.K)] @ fit.q, rtol=1e-9)

assert "x has 2 entries, not 3" in refusal(learner.act, [1, 1])
assert 'no option "epsilom"' in refusal(arena.agent, "adaptive", COSTS, epsilom=1)

env = arena.environment("ssp", episodes=500)
tabular = arena.agent("scout", env.problem)
env.play(tabular)
assert tabular.gain == list(env.solution().policy)

env = arena.environment("positive", steps=2000, inflow=[1, 1, 1], structure="known")
scout = arena.agent("scout", env.problem)
env.play(scout)
assert scout.gain == [0, 2, 0] and scout.problem.continuing and scout.problem.structure == env.problem.structure
assert_allclose(numpy.array(scout.estimate()[0]), A, atol=0.05)
