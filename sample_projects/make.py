"""Make the sample projects again: `python -m sample_projects.make [--analysis-only] [english] [spanish]`.

The English speech needs the `samples` extra, and the Spanish needs eSpeak NG. The analysis needs neither.
"""

import argparse
import shutil
from pathlib import Path

from lexituner.progress import Progress
from lexituner.project.project import Project
from sample_projects.recipes import english, spanish
from sample_projects.recipes.cases import cases

_RECIPES = {"english": english, "spanish": spanish}


def analyse(folder: Path) -> None:
    """Make the project anew from the folder's lexicon, speech and alignments, and show where its cases rank."""
    recipe = _RECIPES[folder.name]
    shutil.rmtree(folder / "cache", ignore_errors=True)
    for name in ("project.toml", "edits.jsonl"):
        (folder / name).unlink(missing_ok=True)
    files = {"lexicon": folder / "lexicon.dict", "audio": folder / "audio", "alignments": folder / "alignments"}
    if (posteriors := folder / "posteriors.npz").exists():
        files["posteriors"] = posteriors
    with Project.create(folder, title=recipe.TITLE, description=recipe.DESCRIPTION, **files) as project:
        project.analyze(Progress())
        planted = cases(folder.name)
        for rank, suspect in enumerate(project.require_evidence().suspects(), 1):
            if (case := planted.get(suspect.word)) or rank <= len(planted):
                proposal = " ".join(suspect.proposal or ())
                note = "" if not case else "as spoken" if suspect.proposal == case.spoken else "NOT as spoken"
                print(f"{rank:4} {suspect.score:.2f} {suspect.word:12} {suspect.verdict:8} {proposal:24} {note}")
    # The analysis does not ship, and the other two belong to one machine.
    shutil.rmtree(folder / "cache")
    for name in (".gitignore", ".lock"):
        (folder / name).unlink(missing_ok=True)
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    print(f"{folder.name}: {size / 1e6:.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{' or '.join(_RECIPES)}; by default, both")
    parser.add_argument("--analysis-only", action="store_true", help="keep the speech, lexicon and alignments")
    options = parser.parse_args()
    if unknown := set(options.names) - set(_RECIPES):
        parser.error(f"there is no sample called {min(unknown)}")
    for name in options.names or _RECIPES:
        folder = Path(__file__).parent / name
        if not options.analysis_only:
            for part in ("audio", "alignments"):
                shutil.rmtree(folder / part, ignore_errors=True)
            _RECIPES[name].make(folder)
        analyse(folder)


if __name__ == "__main__":
    main()
