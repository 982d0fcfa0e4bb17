"""A class from a cell plays as the same text in a file does."""
import os
import random
import subprocess
import sys
import textwrap

import pytest
from conftest import PACKAGE

from arena._cells.twister import was_seeded

cloudpickle = pytest.importorskip("cloudpickle")

SEND = """
from arena._cells.files import CellFiles
print(CellFiles("cells").agent(Learner))
"""

MODULE = """
import random, time
ARM, TABLE, SEEN, STARTED, RNG = 0, {"arm": 0}, [], time.time(), random.Random()
DRAWN = random.Random().randrange(1000)
_arm = 0
class Config:
    arm = 0
config = Config()
def configure(arm):
    global _arm
    _arm = arm
def configured():
    return _arm
def from_table(table=TABLE):
    return table["arm"]
def seen():
    return len(SEEN)
"""


@pytest.fixture
def notebook(folder):
    """The folder, with the same module as the user's and as a library."""
    folder.write("mine.py", MODULE)
    folder.write("site-packages/library.py", MODULE)
    folder.write("site-packages/package/__init__.py", "")
    folder.write("site-packages/package/inner.py", "ARM = 0")
    link(folder, cloudpickle)
    return folder


def link(folder, package):
    (folder.path / "site-packages" / package.__name__).symlink_to(os.path.dirname(package.__file__))


def send(folder, cells, action):
    text = (f"import arena, functools, random\n{textwrap.dedent(cells)}\n"
            f"class Learner(arena.Agent):\n    def act(self, state):\n        return int({action})\n")
    folder.write("file.py", text)
    folder.write("script.py", text + SEND)
    path = os.pathsep.join([os.path.dirname(PACKAGE), str(folder.path / "site-packages")])
    return subprocess.run([sys.executable, "script.py"], cwd=folder.path, text=True, capture_output=True,
                          env={**os.environ, "PYTHONPATH": path})


def load(folder, cells, action):
    sent = send(folder, cells, action)
    assert sent.returncode == 0, sent.stderr
    return folder.load(sent.stdout.strip())


@pytest.mark.parametrize("draws", [0, 1, 5000])
@pytest.mark.parametrize("seed", [None, 0, 2 ** 200, "text", 0.5])
def test_a_generators_state_tells_whether_it_was_seeded(seed, draws):
    generator = random.Random(seed)
    for _ in range(draws):
        generator.random()
    assert was_seeded(generator.getstate()[1]) == (seed is not None)


@pytest.mark.parametrize("cells, action, is_seeded", [
    ("rng = random.Random()", "rng.randrange(1000)", False),
    ("rng = random.Random(3); rng.random()", "rng.randrange(1000)", True),
    ("class Holder:\n    rng = random.Random()", "Holder.rng.randrange(1000)", False),
    ("def draw(rng=random.Random()): return rng.randrange(1000)", "draw()", False),
    ("from random import randrange", "randrange(1000)", False),
    ("random.seed(3)", "random.randrange(1000)", True),
    ("from mine import RNG", "RNG.randrange(1000)", False),
    ("import mine", "mine.DRAWN", False),
    ("import mine; mine.RNG.seed(3)", "mine.RNG.randrange(1000)", True),
    ("import numpy; rng = numpy.random.default_rng()", "rng.integers(1000)", False),
    ("import numpy; rng = numpy.random.default_rng(3)", "rng.integers(1000)", True),
    ("import numpy; rng = numpy.random.default_rng(0x87351080e25cb0fad77a44a3be03b491)", "rng.integers(1000)", True),
    ("import numpy; rng = numpy.random.RandomState()", "rng.randint(1000)", False),
    ("import numpy; rng = numpy.random.RandomState(3)", "rng.randint(1000)", True),
    ("from numpy.random import randint", "randint(1000)", False),
    ("import numpy; numpy.random.seed(3)", "numpy.random.randint(1000)", True),
])
def test_a_generator_draws_what_it_draws_in_a_file(notebook, cells, action, is_seeded):
    if "numpy" in cells:
        link(notebook, pytest.importorskip("numpy"))
    cell, file = load(notebook, cells, action), notebook.load("file.py")
    runs = [cell.play(seed=seed) for seed in (1, 2)]
    assert runs == [file.play(seed=seed) for seed in (1, 2)]
    assert all(0 <= action < 1000 for action in runs[0])
    assert (runs[0] == runs[1]) == is_seeded


@pytest.mark.parametrize("cells, action", [
    ("import mine; mine.ARM = 7", "mine.ARM"),
    ("import mine; mine.TABLE['arm'] = 7", "mine.from_table()"),
    ("import os; os.environ['X'] = '7'; os.putenv('Y', '7')", "len(os.sep) * 7"),
    ("import mine; mine.NEW = 7", "mine.NEW"),
    ("import mine; mine.DRAWN = 7", "mine.DRAWN"),
    ("import mine; mine.Config.arm = 7", "mine.Config().arm"),
    ("import mine; mine.config.arm = 7", "mine.config.arm"),
    ("import mine; mine.configured = lambda: 7", "mine.configured()"),
    ("from mine import configure, configured; configure(7)", "configured()"),
    ("import mine; mine.ARM = 7\ndef arm():\n    import mine\n    return mine.ARM", "arm()"),
    ("from mine import SEEN, seen", "SEEN.extend(range(7)) or seen()"),
    ("import library; library.ARM = 7", "library.ARM"),
    ("import library; setattr(library, 'ARM', 7)", "library.ARM"),
    ("import library; library.TABLE['arm'] = 7", "library.from_table()"),
    ("import library as lib; table = lib.TABLE; table.update(arm=7)", "lib.from_table()"),
    ("from package import inner; inner.ARM = 7", "inner.ARM"),
    ("import library; library.Config.arm = 7", "library.config.arm"),
    ("import library; library.configure(7)", "library.configured()"),
    ("import sys; sys.setrecursionlimit(7000); sys.path.append('x')", "sys.getrecursionlimit() / 1000"),
    ("@functools.lru_cache\ndef count(n): return n and 1 + count(n - 1)", "count(7)"),
    ("@functools.lru_cache(7)\ndef f(): pass\nf()", "f.cache_info().maxsize + f.cache_info().currsize"),
    ("class A:\n    @functools.cached_property\n    def arm(self): return 7", "A().arm"),
    ("class A:\n    @functools.lru_cache\n    def arm(self): return 7", "A().arm()"),
    ("@functools.singledispatch\ndef arm(x): return 0\narm.register(int, lambda x: 7)", "arm(1)"),
])
def test_what_a_cell_has_set_or_wrapped_is_there_in_each_run(notebook, cells, action):
    learner = load(notebook, cells, action)
    assert [learner.play(episodes=1) for _ in range(2)] == [[7], [7]]


@pytest.mark.parametrize("cells, action, name", [
    ("import mine; mine.ARM = open('mine.py', 'a')", "mine.ARM", "mine.ARM"),
    ("import mine, threading; mine.ARM = threading.local()", "mine.ARM", "mine.ARM"),
    ("import library; library.config.arm = 7", "library.config.arm", "library.config"),
])
def test_what_cannot_be_sent_is_refused_by_name(notebook, cells, action, name):
    assert f"has changed {name}, which cannot be sent" in send(notebook, cells, action).stderr


def test_a_module_that_was_edited_after_its_import_plays_as_it_is_now(notebook):
    cells = "import mine, time; time.sleep(0.02); open('mine.py', 'w').write('ARM = 7')"
    assert load(notebook, cells, "mine.ARM").play(episodes=1) == [7]


def test_the_same_cells_give_the_same_file(notebook):
    cells = "import mine; mine.ARM = 7; rng = random.Random()"
    first, second = (send(notebook, cells, "rng.randrange(mine.ARM)").stdout for _ in range(2))
    assert first == second != ""
