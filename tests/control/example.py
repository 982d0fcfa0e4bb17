"""The paper's plant, whose optimal gain is [0, 2, 0]."""
import numpy

import arena

A = numpy.array([[0.4, 0, 0], [0, 0.6, 0], [0.4, 0.4, 0.4]])
B = numpy.array([[-0.4, 0.3, 0, 0.2], [0.4, -0.6, -0.5, 0.2], [0, 0.3, 0, -0.4]])
COSTS = {"E": numpy.eye(3), "blocks": [1, 2, 1], "s": [1.5] * 3, "r": [0.5] * 4}
PLANT = {"A": A, "B": B, **COSTS, "x0": [1, 0, 0]}
P = numpy.array([25 / 6, 10 / 3, 5 / 2])


def values(solution):
    return list(solution.values.values())


def refusal(function, *arguments, **keywords):
    try:
        function(*arguments, **keywords)
    except arena.ArenaError as error:
        return str(error)
    raise AssertionError("it was accepted")
