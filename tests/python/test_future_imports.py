"""An import from __future__ holds for the rest of a notebook."""
import pytest
from test_notebooks import notebook, variables_after

ANNOTATED = "def f(x: Later): pass\nx = f.__annotations__['x']"


@pytest.mark.parametrize("first", ["", "%matplotlib inline\nimport os\n"])
def test_it_carries_to_later_cells(first):
    assert variables_after(notebook(f"{first}from __future__ import annotations", "y = 1", ANNOTATED))["x"] == "Later"


def test_it_does_not_reach_earlier_cells():
    with pytest.raises(NameError):
        variables_after(notebook(ANNOTATED, "from __future__ import annotations"))
