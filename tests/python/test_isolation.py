"""A run starts from nothing, repeats, and leaves nothing behind."""
import multiprocessing
import os
import select

import pytest


def agent(action, preamble=""):
    return (f"import arena\n{preamble}\n"
            f"class Learner(arena.Agent):\n    def act(self, state):\n        return {action}\n")


def test_loading_a_file_to_see_what_it_is_leaves_nothing_to_its_first_run(folder):
    folder.write("site-packages/library.py", "LOADS = []")
    folder.write("learner.py", agent("len(library.LOADS)", "import library\nlibrary.LOADS.append(1)"))
    assert folder.load("learner.py").play(episodes=1) == [1]


def test_an_unseeded_generator_draws_the_same_wherever_its_line_is(folder):
    lines = "import random\nGENERATOR = random.Random()"
    folder.write("first.py", agent("GENERATOR.randrange(1000)", lines))
    folder.write("moved.py", agent("GENERATOR.randrange(1000)", "# A comment.\n" + lines))
    first = folder.load("first.py")
    assert first.play() == folder.load("moved.py").play() != first.play(seed=2)


def test_a_library_that_copies_all_variables_has_read_none(folder, monkeypatch):
    monkeypatch.setenv("WANTED", "1")
    folder.write("site-packages/library.py", "import os\nALL = dict(os.environ)\nos.environ.get('WANTED')")
    folder.write("learner.py", agent("0", "import library"))
    assert [name for name in folder.load("learner.py").handshake["versions"] if name[0] == "$"] == ["$WANTED"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Needs named pipes.")
@pytest.mark.parametrize("start", ["os.fork() or time.sleep(600)", "subprocess.Popen(['sleep', '600'], stdout=pipe)"])
def test_a_child_ends_with_its_learners_process(folder, start):
    os.mkfifo(folder.path / "pipe")
    folder.write("learner.py", agent("start() and 0", f"""
import os, subprocess, time
def start():
    pipe = os.open("pipe", os.O_RDWR)
    return {start}
"""))
    assert folder.load("learner.py").play(episodes=1) == [0]
    with open(folder.path / "pipe", "rb") as pipe:
        folder.close()
        assert select.select([pipe], [], [], 60)[0] and pipe.read() == b""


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
