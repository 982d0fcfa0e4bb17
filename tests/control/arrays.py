"""Models as NumPy and SciPy keep them."""
import numpy
import scipy.io
import scipy.linalg
import scipy.sparse
from numpy.testing import assert_allclose

import arena
from example import A, B, P, PLANT, refusal, values

numpy.savez("plain.npz", **PLANT, unrelated=numpy.array([{}], object))
odd = {"A": numpy.asfortranarray(A).astype(">f8"), "E": numpy.eye(3, dtype=bool)}
numpy.savez_compressed("odd.npz", **{**PLANT, **odd})
sparse = {**PLANT, "A": scipy.sparse.csc_matrix(A), "B": scipy.sparse.csc_matrix(B)}
scipy.io.savemat("sparse.mat", sparse, do_compression=True, oned_as="column")
scipy.io.savemat("four.mat", sparse, format="4")
for model in ("plain.npz", "odd.npz", "sparse.mat", "four.mat", sparse):
    assert_allclose(values(arena.solve(model)), P)

numpy.savez("pickled.npz", **sparse)
assert "A holds pickled objects" in refusal(arena.solve, "pickled.npz")
assert "takes no discount" in refusal(arena.solve, "plain.npz", discount=0.9)
assert 'Did you mean "discount"' in refusal(arena.solve, "plain.npz", options={"discont": 0.9})

# Two compartments, of which the first can be drained.
tanks = {"A": numpy.array([[-1.0, 0.5], [0.0, -0.7]]), "B": numpy.array([[-1.0], [0.0]]), "E": numpy.diag([1.0, 0]),
         "blocks": [1, 0], "s": [1, 1], "r": [0.2], "x0": [1, 1]}
held = scipy.linalg.expm(0.35 * numpy.block([[tanks["A"], tanks["B"]], [numpy.zeros((1, 3))]]))
scipy.io.savemat("tanks.mat", tanks)
expected = values(arena.solve(**{**tanks, "A": held[:2, :2], "B": held[:2, 2:]}))
assert_allclose(values(arena.solve("tanks.mat", dt=0.35)), expected, rtol=1e-12)
assert_allclose(values(arena.solve(**tanks, dt=0.35)), expected, rtol=1e-12)
assert "needs dt" in refusal(arena.solve, "tanks.mat")

generator = numpy.random.default_rng(1)
chances = generator.dirichlet(numpy.ones(5), (3, 5))
rewards = generator.normal(size=(5, 3))
best = numpy.zeros(5)
for _ in range(400):
    best = (rewards + 0.9 * (chances @ best).T).max(axis=1)
cells = numpy.empty(3, object)
cells[:] = [scipy.sparse.csc_matrix(matrix) for matrix in chances]
scipy.io.savemat("cells.mat", {"P": cells, "R": rewards})
scipy.io.savemat("toolbox.mat", {"P": chances.transpose(1, 2, 0), "R": rewards})
with open("rewards.csv", "w") as table:
    table.write("state,action,next_state,probability,reward\n")
    for (action, state, after), chance in numpy.ndenumerate(chances):
        table.write(f"{state},{action},{after},{chance:.17g},{rewards[state, action]:.17g}\n")
for model in ({"P": chances, "R": rewards}, "cells.mat", "toolbox.mat", "rewards.csv"):
    assert_allclose(values(arena.solve(model, discount=0.9)), -best, rtol=1e-9)
assert "Give the discount" in refusal(arena.solve, P=chances, R=rewards)

# An environment's option goes to the format too. Its values are raised, so that no cost is negative.
env = arena.environment("ssp", model={"P": chances, "R": rewards}, discount=0.9)
assert_allclose(env.solution().values, rewards.max() / 0.1 - best)

# A state that rests with no reward is a goal, and a reward for reaching it is no negative cost.
bonus = arena.solve(P=[[[0.5, 0.5], [0, 1]]], R=[[[-1, 10], [0, 0]]])
assert_allclose(bonus.start_value, -9)
