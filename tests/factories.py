"""Small projects for tests."""

from pathlib import Path

WORDS = """\
a AH
a(2) EY
bat B AE T
cat K AE T
cot K AA T
cut K AH T
house HH AW S
houses HH AW S IH Z
knight N AY T
night N AY T
pat P AE T
read R EH D
read(2) R IY D
red R EH D
"""


def lexicon_project(folder: Path, text: str = WORDS, name: str = "words.dict"):
    """A project in `folder / "project"` with only a lexicon, which lies beside it."""
    from lexituner.project.project import Project

    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(text.encode())
    return Project.create(folder / "project", lexicon=folder / name)


def sample_project(folder: Path, name: str | None = None):
    """A copy of a sample project, already analysed, in `folder / "sample"`."""
    from lexituner.project.project import Project
    from lexituner.project.samples import analysed_sample

    return Project.open(analysed_sample(name, folder / "sample"))
