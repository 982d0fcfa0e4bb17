"""Notebooks as learners."""
import json

import pytest

from arena._errors import ArenaError, explain
from arena._loading.sources import Source


def notebook(*cells):
    code = [{"cell_type": "code", "source": cell.splitlines(keepends=True)} for cell in cells]
    return Source("n.ipynb", json.dumps({"cells": [{"cell_type": "markdown", "source": "# Title"}, *code]}).encode())


def variables_after(source):
    variables = {}
    source.execute(variables)
    return variables


@pytest.mark.parametrize("cell, left_out", [
    ("!pip install gym\nx = 1", ["!pip install gym"]),
    ("if True:\n    !echo it's \\\n  more\n    x = 1", ["!echo it's \\"]),
    ("%matplotlib inline\nx = (7\n% 2)", ["%matplotlib inline"]),
    ("text = \'\'\'\n!kept\n\'\'\'\nx = text.count('!')", []),
    ("files = !ls\nlen?\npip install gym\nx = 1", ["files = !ls", "len?", "pip install gym"]),
    ("\n%%time\nx = 1", []),
    ("%time x = 1", []),
    ("  x = 1\n  display(x)", []),
])
def test_only_what_python_cannot_run_is_left_out(cell, left_out):
    source = notebook(cell)
    assert (variables_after(source)["x"], source.left_out) == (1, left_out)


def test_a_cell_in_another_language_is_left_out_whole():
    source = notebook("x = 1", "%%bash\nx = 2")
    assert (variables_after(source)["x"], source.left_out) == (1, ["%%bash"])


@pytest.mark.parametrize("line", ["1 / 0", "def f(:"])
def test_an_error_names_its_cell_and_comes_after_the_cells_before(line):
    variables = {}
    with pytest.raises(Exception) as caught:
        notebook("x = 1", f"%matplotlib inline\n{line}").execute(variables)
    assert variables["x"] == 1 and '"n.ipynb, cell 3", line 2' in explain(caught.value)


@pytest.mark.parametrize("content", [b"", b"[]", b'{"cells": [1]}', b'{"cells": [{"source": 1}]}', b"\xff"])
def test_a_file_that_is_no_notebook_is_refused(content):
    with pytest.raises(ArenaError, match="n.ipynb is no Jupyter notebook"):
        Source("n.ipynb", content)
