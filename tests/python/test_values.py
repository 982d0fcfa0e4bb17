"""Options, spaces and errors on their way between Arena and Python."""
import pathlib
import types

import pytest

from arena import ArenaError, Space
from arena._api.command import flag_words, plain
from arena._errors import explain
from arena._problems.numbering import numbering_of
from arena._options import parse_given
from arena._serving.script_options import ScriptOptions


@pytest.mark.parametrize("text, default, value", [
    ('"0010"', None, "0010"), ("0010", "", "0010"), ('"0010"', "", "0010"), ('"0.5"', 1.0, 0.5), ("no", None, False),
    ("no", "", "no"), ('"no"', None, "no"), ('["01", 1, off, a b]', None, ["01", 1, False, "a b"]),
    ("{a: .5}", None, {"a": 0.5}),
])
def test_a_value_keeps_its_type(text, default, value):
    parsed = parse_given({"key": default}, {"key": text})["key"]
    assert (parsed, type(parsed)) == (value, type(value))


@pytest.mark.parametrize("given, arguments", [
    ({"args": '[--rate, 1e-3, "007", "a, b"]'}, ["--rate", "1e-3", "007", "a, b"]),
    ({"args": "--name 'a b'"}, ["--name", "a b"]),
    ({"rate": "0.10", "-n": "[1, 2]", "args": "[]"}, ["--rate", "0.10", "-n", "1", "2"]),
])
def test_a_command_line_arrives_as_it_was_written(given, arguments):
    assert ScriptOptions(given, takes_flags=True).arguments == arguments


def test_ranges_paths_and_arrays_become_flags():
    array = types.SimpleNamespace(tolist=lambda: [0.5, 1.5])
    flags = {"seed": range(2), "out": pathlib.PurePosixPath("-a/b"), "x_y": array, "fresh": True, "runs": None}
    assert flag_words(flags) == ["--seed=0", "--seed=1", "--out=-a/b", "--x-y=0.5", "--x-y=1.5", "--fresh"]
    with pytest.raises(ArenaError, match="is no number"):
        plain({"a": [object()]})


def test_each_element_of_a_union_has_one_number():
    shifted = types.SimpleNamespace(n=2, start=5)
    union = type("OneOf", (), {"spaces": (Space(3), types.SimpleNamespace(spaces=(shifted, Space(2))))})()
    numbering = numbering_of(union, "observation")
    elements = [numbering.element(index) for index in range(numbering.count)]
    assert elements == [(0, 0), (0, 1), (0, 2), (1, (5, 0)), (1, (5, 1)), (1, (6, 0)), (1, (6, 1))]
    assert [numbering.index(element) for element in elements] == list(range(7))


def test_the_cause_of_an_error_stands_before_its_notes():
    error = ValueError("the cause")
    error.__notes__ = ["a note"]
    assert explain(error).splitlines()[0] == "ValueError: the cause"
