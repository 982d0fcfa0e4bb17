"""The transition tables of Gymnasium's toy-text environments, as shortest path problems."""
from __future__ import annotations

import collections
import math
from typing import Iterable, List, Tuple

# The next state, or GOAL; the probability; the reward.
Outcome = Tuple[int, float, float]

# The outcomes of each action of each state.
Table = List[List[List[Outcome]]]

GOAL = -1

# The chance that a true table is taken for a false one, for each outcome that is tested.
FALSE_ALARM = 1e-12

NO_SHORTEST_PATH = "a step that does not end the episode has a positive reward, so this is no shortest path"


def ending_bonus(rewards: Iterable[tuple[float, bool]]) -> float:
    """The largest reward for ending an episode. Added to the cost of every ending, it changes no regret."""
    bonus = 0.0
    for reward, ends in rewards:
        if reward > 0 and not ends:
            raise ValueError(NO_SHORTEST_PATH)
        bonus = max(bonus, reward)
    return bonus


def find_contradiction(table: Table, steps: Iterable[tuple[int, int, int, float]]) -> str | None:
    """Holds a table to steps that were taken, each a state, an action, the next state and the reward."""
    seen: dict[tuple[int, int], collections.Counter[tuple[int, float]]] = collections.defaultdict(collections.Counter)
    for state, action, after, reward in steps:
        seen[state, action][after, round(reward, 9)] += 1
    for (state, action), counts in seen.items():
        stated: dict[tuple[int, float], float] = collections.defaultdict(float)
        for after, probability, reward in table[state][action]:
            stated[after, round(reward, 9)] += probability
        total = sum(counts.values())
        for after, reward in sorted({*counts, *stated}):
            if is_too_unlikely(counts[after, reward], total, stated[after, reward]):
                target = "an end" if after == GOAL else f"state {after}"
                return (f"action {action} in state {state} led to {target} with reward {reward} in "
                        f"{counts[after, reward]} of {total} steps, but the table says {stated[after, reward]:.6g}")
    return None


def is_too_unlikely(count: int, total: int, probability: float) -> bool:
    """By Chernoff's bound on a binomial count."""
    surprise = 0.0
    for seen, stated in ((count, probability), (total - count, 1 - probability)):
        if seen:
            surprise += seen * math.log(seen / total / stated) if stated > 0 else math.inf
    return surprise > -math.log(FALSE_ALARM)
