"""Time opening, searching and editing all of CMUdict, and `--help`, each beside the least that the job could take.

Run as `python -m benchmarks.project_speed [--copies 8]`; eight copies make a million entries.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pocketsphinx

from lexituner import Project
from lexituner.review.search import LexiconSearch
from lexituner.store.cache import Cache

QUERIES = [("e", "spelling"), ("hous", "spelling"), ("^re.*ing$", "regex"), ("# S|SH ? * IH NG #", "phones")]


def milliseconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def compare(name: str, work: Callable[[], object], basis: str, baseline: Callable[[], object], repeats: int) -> None:
    print(f"{name:36}{milliseconds(work, repeats):8.1f} ms   {basis:32}{milliseconds(baseline, repeats):8.1f} ms")


def python(*arguments: str) -> Callable[[], object]:
    return lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def append_and_sync(path: Path) -> None:
    with path.open("ab", buffering=0) as file:
        file.write(b"x" * 200)
        os.fsync(file.fileno())


def measure(folder: Path, copies: int) -> None:
    lines = Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")).read_text("utf-8").splitlines()
    lines = ["q" * copy + line for copy in range(copies) for line in lines]
    lexicon = folder / "words.dict"
    lexicon.write_text("\n".join(lines) + "\n", "utf-8")
    project = Project.create(folder / "project", lexicon=lexicon)
    print(f"{len(lines):,} entries; medians")

    def split() -> object:
        return [line.split() for line in lexicon.read_text("utf-8").splitlines()]

    def scan() -> object:
        return [line for line in lines if re.search("^re.*ing ", line)]

    compare("lexituner --help", python("-m", "lexituner", "--help"), "import typer", python("-c", "import typer"), 9)
    words = iter(project.lexicon.words())
    search = project.search
    compare(
        "accept",
        lambda: project.accept(next(words), "Z UW"),
        "append, sync",
        lambda: append_and_sync(folder / "x"),
        999,
    )
    compare("open, with 999 edits", lambda: Project.open(project.folder), "read and split the lexicon", split, 3)
    compare(
        "index for searching, once",
        lambda: LexiconSearch(lambda: project.edits),
        "read and split the lexicon",
        split,
        3,
    )
    for query in QUERIES:
        compare(f"search {query[1]} {query[0]}", lambda query=query: search.find(*query), "re.search per line", scan, 9)
    with project.cache.build("levels", "key") as step:
        step.create("levels", 250 * 10**6, np.uint8)[:] = 1
    cache = project.cache.folder
    compare(
        "load a checked 250 MB step", lambda: Cache(cache).load("levels", "key"), "digest it", project.cache.verify, 5
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=1)
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), parser.parse_args().copies)
