"""Scripts for Gym and Gymnasium get the run's environment, whether the library is installed or not."""
import pytest

# As much of an installed library as Arena touches. Its own environment fails if it is ever reset.
INSTALLED = """
    import sys, types
    class Env:
        def reset(self, seed=None):
            pass
    class Own(Env):
        action_space = None
        def reset(self):
            raise SystemError("the library's own environment was used")
    def make(id):
        return Own()
    space = lambda n: types.SimpleNamespace(n=n, library="installed")
    spaces = types.SimpleNamespace(Discrete=space)
    spec = lambda id, *others, **settings: types.SimpleNamespace(id=id)
    envs = types.SimpleNamespace(make=make, registration=types.SimpleNamespace(make=make, EnvSpec=spec))
    vector = types.SimpleNamespace(SyncVectorEnv=list)
"""

LOOP = """
    import {library} as gym
    env = gym.make("FrozenLake-v1", is_slippery=False)
    table = [[7]] * env.observation_space.n
    while True:
        {reset} = env.reset()
        {step} = env.step(table[state][0])
        assert reward < 0
"""


def loop(library="gym", reset="state, _", step="_, reward, _, _, _"):
    return LOOP.format(library=library, reset=reset, step=step)


@pytest.mark.parametrize("library", ["gym", "gymnasium"])
@pytest.mark.parametrize("is_installed", [False, True])
def test_make_gives_the_runs_environment(folder, library, is_installed):
    if is_installed:
        folder.write(f"site-packages/{library}/__init__.py", INSTALLED)
    check = f"assert isinstance(env, gym.Env) and hasattr(env.action_space, 'library') == {is_installed}\n    table"
    folder.write("script.py", loop(library).replace("table", check, 1))
    learner = folder.load("script.py")
    assert learner.play() == learner.play() == [7, 7, 7]


@pytest.mark.parametrize("reset, shown_reset", [("state", "the state"), ("state, _", "(state, info)")])
@pytest.mark.parametrize("step, shown_step", [("_, reward, _, _", "four"), ("_, reward, _, _, _", "five")])
def test_the_dialect_is_found_by_what_the_script_does(folder, reset, shown_reset, step, shown_step):
    folder.write("script.py", loop(reset=reset, step=step))
    learner = folder.load("script.py")
    assert learner.handshake["versions"]["dialect:"] == f"reset returns {shown_reset}, and step {shown_step} values"
    assert learner.play() == [7, 7, 7]


def test_old_step_overrides_the_dialect(folder):
    folder.write("script.py", loop())
    assert "TypeError" in folder.load("script.py", old_step=True).play()


def test_the_attributes_and_wrappers_of_old_gym_are_there(folder):
    folder.write("script.py", """
        from gym import make, wrappers, ObservationWrapper
        from gym.envs.registration import register
        class Shifted(ObservationWrapper):
            def observation(self, state):
                return state + 100
        register(id="Own-v0", entry_point="gym.envs.toy_text:FrozenLakeEnv")
        env = wrappers.Monitor(Shifted(make("Own-v0").env), "videos", force=True)
        env.seed(0)
        while True:
            state = env.reset()
            env.render(mode="human")
            state, reward, done, info = env.step(state + env.nS + env.unwrapped.s + env.spec.max_episode_steps)
    """)
    assert folder.load("script.py").play(episodes=1) == [100 + 2 + 0 + 9]


CHANGES_BY_OS = """
    shutil.rmtree("old")
    os.makedirs("old/deep")
    open("old/deep/new.txt", "w").close()
    os.replace("old/deep/new.txt", "moved.txt")
    with open("kept.txt", "a") as file:
        file.write(open("moved.txt").read() + "new")
    assert open("kept.txt").read() == "keptnew"
    os.remove("kept.txt")
"""
CHANGES_BY_PATHLIB = """
    Path("old/log.txt").unlink()
    Path("new/deep").mkdir(parents=True)
    Path("new/deep/empty.txt").touch()
    Path("kept.txt").write_text(Path("kept.txt").read_text() + "new")
    Path("kept.txt").rename("moved.txt")
    assert Path("moved.txt").read_text() == "keptnew" and not Path("kept.txt").exists()
"""
CHANGES_BY_A_CLASS = """
    class Files:
        remove = os.remove
    Files().remove("kept.txt")
"""
CHANGES_BY_TEMPFILE = """
    with tempfile.TemporaryDirectory(dir=".") as temporary:
        Path(temporary, "left.txt").write_text("left")
        Path(temporary, "new.txt").write_text("new")
        Path(temporary, "new.txt").replace("kept.txt")
    with tempfile.NamedTemporaryFile("w", dir=".", delete=False) as file:
        file.write(open("kept.txt").read() + "er")
    os.replace(file.name, "kept.txt")
    tempfile.NamedTemporaryFile(dir=".").close()
    assert open("kept.txt").read() == "newer"
"""


@pytest.mark.parametrize("changes", [CHANGES_BY_OS, CHANGES_BY_PATHLIB, CHANGES_BY_A_CLASS, CHANGES_BY_TEMPFILE])
def test_loading_a_script_changes_no_file(folder, changes):
    folder.write("kept.txt", "kept")
    folder.write("old/log.txt", "old")
    folder.write("script.py", f"""
    import gym, os, shutil, tempfile
    from pathlib import Path
    {changes}
    gym.make("Taxi-v3")
    """)

    def files():
        return {path: path.is_file() and path.read_text() for path in folder.path.rglob("*")}

    before = files()
    handshake = folder.load("script.py").handshake
    assert handshake.get("isScript"), handshake
    assert files() == before


@pytest.mark.parametrize("first_line", ["", "gym.make('Taxi-v3')"])
def test_compiled_code_may_write_into_a_folder_that_the_script_has_made(folder, first_line):
    folder.write("kept.txt", "kept")
    folder.write("script.py", f"""
        import gym, os, sqlite3
        {first_line}
        open("kept.txt", "w").close()
        os.makedirs("logs/new", exist_ok=True)
        sqlite3.connect("logs/new/log.db").execute("create table if not exists steps(cost)")
        env = gym.make("Taxi-v3")
        while True:
            state, reward, done, info = env.step(env.reset() + 7)
    """)
    learner = folder.load("script.py")
    assert (folder.path / "kept.txt").read_text() == "kept"
    assert learner.play(episodes=1) == [7]


def test_the_temporary_folder_of_multiprocessing_outlasts_the_loading(folder):
    folder.write("script.py", """
        import gym, multiprocessing.connection
        env = gym.make("Taxi-v3")
        multiprocessing.connection.Listener().close()
        while True:
            env.reset()
            env.step(7)
    """)
    assert folder.load("script.py").play(episodes=1) == [7]


def test_a_script_that_trains_on_an_environment_of_its_own_is_stopped(folder):
    folder.write("site-packages/gym/__init__.py", INSTALLED + """
    class Lake(Env):
        def reset(self):
            super().reset()
    """)
    folder.write("script.py", "import gym\nenv = gym.Lake()\nwhile True:\n    env.reset()")
    assert "Take the environment from gymnasium.make" in folder.load("script.py").handshake["error"]


@pytest.mark.parametrize("line, remedy", [
    ("input()", "put the answer in the script"),
    ("gym.make('a').unwrapped.P", "remove the use of env.P"),
    ("gym.make('a').desc", "env.desc belongs to the environment that the script names"),
    ("from gym.envs.toy_text import FrozenLakeEnv; FrozenLakeEnv()", "Take the environment from gymnasium.make"),
    ("import gym.envs.atari", "install a version that has this one"),
    ("import absent", "install absent for"),
    ("print 'old'", "convert it with 2to3"),
    ("import argparse; p = argparse.ArgumentParser(); p.add_argument('n'); p.parse_args()", "The option args gives"),
    ("pass", "Name the file that trains"),
    ("env = gym.make('a'); env.reset(); env.step(0)", "or play it with --episodes 1"),
])
def test_what_cannot_play_gets_its_remedy_in_the_first_line(folder, line, remedy):
    folder.write("script.py", f"import gym\n{line}")
    learner = folder.load("script.py")
    assert remedy in (learner.handshake.get("error") or learner.play()).splitlines()[0]


def test_a_misspelt_flag_is_refused_and_a_learners_own_option_keeps_its_name(folder):
    folder.write("script.py", """
        import argparse, gym
        parser = argparse.ArgumentParser()
        parser.add_argument("--rate", type=float, default=1)
        parser.parse_known_args()
        gym.make("a")
    """)
    handshake = folder.load("script.py", rat="1", evaluation="free").handshake
    assert set(handshake["faults"]) == {"rat", "evaluation"} and handshake["types"] == {"rate": "float"}

    folder.write("own.py", """
        import arena
        env = arena.make(args=0)
        env.reset()
        env.step(env.options["args"] + env.action_space.sample(probability=[0, 0, 1]))
    """)
    assert folder.load("own.py", args="5").play(episodes=1) == [7]
