"""Where the files that ship with the program lie."""

from functools import cache
from pathlib import Path


@cache
def bundled(folder: str) -> Path:
    """`resources` or `sample_projects`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
