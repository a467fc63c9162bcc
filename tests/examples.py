"""The examples of CONTRIBUTING.md, each of which is a whole new file."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
_PAGE = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
EXAMPLES = dict(re.findall(r"(?s)```python\n# (\S+)\n(.*?)```", _PAGE))
"""The text of each, by its path in the checkout."""


def example(name):
    return next(text for path, text in EXAMPLES.items() if Path(path).stem == name)
