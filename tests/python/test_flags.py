"""Options reach a script's argparse with the values that they have in the tournament file."""
import sys

import pytest


def actions(folder, declaration, action="int(o.x)", parse="parse_args()", **options):
    folder.write("script.py", f"""
        import argparse, gym, sys
        words = sys.argv[1:]
        p = argparse.ArgumentParser()
        {declaration}
        o = p.{parse}
        env = gym.make("FrozenLake-v1")
        while True:
            env.reset()
            env.step({action})
    """)
    learner = folder.load("script.py", **options)
    return learner.handshake.get("error") or learner.play(episodes=1)


@pytest.mark.parametrize("settings", [
    "action='store_true'", "action='store_false'", "action='store_true', default=True", "type=bool",
    "type=bool, default=True", "default=False", "action='store_const', const=1, default=0",
    "type=lambda text: text == 'true', nargs='?', const=True",
    pytest.param("action=argparse.BooleanOptionalAction, default=True",
                 marks=pytest.mark.skipif(sys.version_info < (3, 9), reason="Python 3.9 added it")),
])
def test_false_and_true_arrive_however_the_flag_is_declared(folder, settings):
    assert [actions(folder, f"p.add_argument('--x', {settings})", x=text) for text in ("false", "true")] == [[0], [1]]


@pytest.mark.parametrize("text, action", [("yes", 0), ("Off", 1)])
def test_a_switch_for_another_variable_is_given_for_true(folder, text, action):
    assert actions(folder, "p.add_argument('--no-x', dest='x', action='store_false')", **{"no-x": text}) == [action]


@pytest.mark.parametrize("declaration, action, options", [
    ("'--no-x', dest='x', action='store_false'", "3 - o.x", {"x": "false"}),
    ("'--learning-rate', type=int", "o.learning_rate", {"learning_rate": "3"}),
    ("'--tag', action='append', type=int", "sum(o.tag)", {"tag": "[1, 2]"}),
    ("'-v', action='count'", "o.v", {"v": "3"}),
])
def test_an_option_reaches_a_variable_by_its_name_and_in_its_form(folder, declaration, action, options):
    assert actions(folder, f"p.add_argument({declaration})", action, **options) == [3]


@pytest.mark.parametrize("parse", ["parse_known_args()[0]", "parse_args(words)", "parse_args([])",
                                   "parse_args(namespace=p.parse_args())"])
def test_options_arrive_once_whichever_words_are_parsed(folder, parse):
    declaration = "p.add_argument('--x', action='store_true'); p.add_argument('--n', type=int, default=0)"
    assert actions(folder, declaration, "o.n + o.x", parse, x="false", n="4") == [4]


def test_the_command_line_is_left_as_another_process_must_read_it(folder):
    declaration = "p.add_argument('--x', action='store_true'); p.add_argument('--y', type=bool)"
    assert actions(folder, declaration, "int(sys.argv[1:] == ['--y', ''])", x="false", y="false") == [1]


@pytest.mark.parametrize("settings, action, options", [
    ("type=float", "round(-7000 * o.x)", {"x": "-1e-3"}),
    ("type=float", "round(-7000 * o.x)", {"args": "[--x, -1e-3]"}),
    ("type=float, nargs=2", "round(-1000 * sum(o.x))", {"x": "[-3e-3, -4E-03]"}),
    ("type=str", "len(o.x)", {"x": "-greedy"}),
])
def test_a_value_may_start_with_a_dash(folder, settings, action, options):
    assert actions(folder, f"p.add_argument('--x', {settings})", action, **options) == [7]


@pytest.mark.parametrize("settings", ["action='store_true'", "type=bool"])
def test_what_is_neither_true_nor_false_is_refused(folder, settings):
    error = actions(folder, f"p.add_argument('--x', {settings})", x="maybe")
    assert "--x is true or false, but is given maybe" in error


def test_options_reach_a_parser_and_its_subcommand(folder):
    declaration = ("p.add_argument('--x', type=int); "
                   "p.add_subparsers().add_parser('train').add_argument('--y', action='store_true')")
    assert actions(folder, declaration, "o.x + o.y", args="[train]", x="7", y="false") == [7]
