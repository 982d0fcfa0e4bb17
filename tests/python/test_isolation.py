"""No run sees what an earlier one did, and every run repeats."""
import multiprocessing

import pytest

LIBRARY = """
    import random
    COUNT, TABLE, _HIDDEN, GENERATOR = 0, {"row": [0]}, [], random.Random(1)
    class Settings:
        count = 0
    SETTINGS = Settings()
    def remember():
        _HIDDEN.append(1)
        return len(_HIDDEN)
"""


def agent(action, preamble=""):
    return (f"import arena\n{preamble}\n"
            f"class Learner(arena.Agent):\n    def act(self, state):\n        return {action}\n")


@pytest.mark.parametrize("change, count", [
    ("library.COUNT += 1", "library.COUNT"),
    ("library.ADDED = getattr(library, 'ADDED', 0) + 1", "library.ADDED"),
    ("library.TABLE['row'][0] += 1", "library.TABLE['row'][0]"),
    ("library.Settings.count += 1", "library.Settings.count"),
    ("library.SETTINGS.count += 1", "library.SETTINGS.count"),
    ("count = library.remember()", "count"),
    ("count = library.GENERATOR.randrange(1000) - 136", "count"),
    ("import math; floor = math.floor; math.floor = lambda x: floor(x) + 1", "math.floor(0)"),
    ("import builtins; builtins.seen = getattr(builtins, 'seen', 0) + 1", "seen"),
])
def test_a_change_to_a_library_is_undone(folder, change, count):
    folder.write("site-packages/library.py", LIBRARY)
    folder.write("learner.py", agent(count, f"import library\n{change}"))
    learner = folder.load("learner.py")
    assert [learner.play(episodes=1) for _ in range(3)] == [[1]] * 3


def test_what_one_library_does_to_another_as_it_is_imported_stays(folder):
    folder.write("site-packages/library.py", LIBRARY)
    folder.write("site-packages/extension.py", "import library\nlibrary.TABLE['added'] = 5")
    folder.write("learner.py", agent("__import__('extension') and library.TABLE['added']", "import library"))
    learner = folder.load("learner.py")
    assert learner.play(episodes=1) == learner.play(episodes=1) == [5]


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_children_draw_numbers_that_repeat_and_differ(folder, method):
    folder.write("site-packages/torch.py", """
        import os, random
        GENERATOR = random.Random(os.urandom(8))
        manual_seed = GENERATOR.seed
    """)
    folder.write("learner.py", agent("draw()", f"""
import multiprocessing, random
def number():
    import torch
    return sum(source.randrange(1000) for source in (random, random.Random(), torch.GENERATOR)) % 1000
def draw():
    with multiprocessing.get_context("{method}").Pool(1) as pool:
        return pool.apply(number)
"""))
    learner = folder.load("learner.py")
    first = learner.play(episodes=2)
    assert len(set(first)) == 2 and learner.play(episodes=2) == first != learner.play(episodes=2, seed=2)


@pytest.mark.skipif("forkserver" not in multiprocessing.get_all_start_methods(), reason="Needs a fork server.")
def test_runs_share_no_generator_through_a_fork_server(folder):
    folder.write("drawn.py", "import random\nNUMBER = random.randrange(1000)\ndef number():\n    return NUMBER")
    folder.write("learner.py", agent("draw()", """
import drawn, multiprocessing
def draw():
    multiprocessing.set_forkserver_preload(["drawn"])
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(drawn.number)
"""))
    learner = folder.load("learner.py")
    assert learner.play(episodes=1) == learner.play(episodes=1) != learner.play(episodes=1, seed=2)


def test_a_spawned_child_finds_a_file_whose_name_is_no_identifier(folder):
    folder.write("my-pool.py", agent("compute()", """
import multiprocessing
def number():
    return 4
def compute():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(number)
"""))
    assert folder.load("my-pool.py").play(episodes=1) == [4]


def test_each_run_may_choose_a_start_method(folder):
    folder.write("learner.py", agent("0", "import multiprocessing\nmultiprocessing.set_start_method('spawn')"))
    learner = folder.load("learner.py")
    assert learner.play(episodes=1) == learner.play(episodes=1) == [0]


def test_an_unknown_kind_is_an_error(folder):
    folder.write("learner.py", agent("0") + "    kinds = ('tabulr',)")
    assert "no kind of problem 'tabulr'" in folder.load("learner.py").handshake["error"]
