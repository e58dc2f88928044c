"""The manual's examples that need the modelling tools."""

import re

import pytest
from harness import ROOT


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("page", ["modelling-tools.md", "pyomo.md"])
def test_python(page):
    text = (ROOT / "docs" / "guide" / page).read_text()
    blocks = re.findall(r"^```(?:python|py)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})
