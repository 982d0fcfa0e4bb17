"""Tells from the state of a random.Random whether it was given a seed, of which it keeps no record.

The Mersenne Twister (Matsumoto and Nishimura, 1998) can be run backwards, and so can its init_by_array. That fills the
state by repeating a seed's few words. With no seed, Python gives it 624 words from the system, which do not repeat.
"""
from __future__ import annotations

import functools
from typing import Sequence

# The constants of the reference code, mt19937ar.c.
N, M, MATRIX_A, UPPER, LOWER, WORD = 624, 397, 0x9908B0DF, 0x80000000, 0x7FFFFFFF, 0xFFFFFFFF

# How far back the seeding is looked for. That is 624,000 calls of random(), and takes about a second.
MAX_TWISTS = 2000

# A seed is recognised if it has fewer words than this. A number has one or two, and a short text about 20.
MAX_SEED_WORDS = 100


@functools.lru_cache(maxsize=256)
def was_seeded(state: tuple[int, ...]) -> bool:
    """The state is the second item of getstate()."""
    words = list(state[:N])
    is_unused = words[0] == UPPER
    for _ in range(1 if is_unused else MAX_TWISTS + 1):
        if _repeats_a_seed(words):
            return True
        _untwist(words)
    return False


def _untwist(words: list[int]) -> None:
    for i in reversed(range(N)):
        mixed = words[i] ^ words[(i + M) % N]
        joined = (mixed ^ MATRIX_A) << 1 | 1 if mixed & UPPER else mixed << 1
        words[i] = joined & UPPER
        words[(i + 1) % N] |= joined & LOWER


def _repeats_a_seed(words: Sequence[int]) -> bool:
    """Undoes the two passes of init_by_array, past the first words, which each pass writes twice."""
    start, end = 4, 4 + MAX_SEED_WORDS
    first_pass = {i: (words[i] + i ^ _spread(words[i - 1], 1566083941)) & WORD for i in range(start - 1, end + 1)}
    before = _before_seeding()
    added = [first_pass[i] - (before[i] ^ _spread(first_pass[i - 1], 1664525)) & WORD for i in range(start, end + 1)]
    return any(added[i:i + 2] == added[:2] for i in range(1, MAX_SEED_WORDS) if added[i] == added[0])


@functools.lru_cache(maxsize=None)
def _before_seeding() -> list[int]:
    words = [19650218]
    for i in range(1, N):
        words.append(_spread(words[-1], 1812433253) + i & WORD)
    return words


def _spread(word: int, factor: int) -> int:
    return (word ^ word >> 30) * factor
