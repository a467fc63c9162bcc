"""Time and peak memory of `new` and `analyze`, beside decoding the same audio."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import soundfile

from benchmarks.corpus import parser, planted_errors, recordings

COMMAND = [sys.executable, "-c", "from lexituner.cli import main; main()"]


def run(*arguments) -> tuple[float, float, float]:
    """Seconds, peak resident megabytes, and the peak without mapped files; summed over the command's processes."""
    start, peak, own = time.perf_counter(), 0, 0
    child = psutil.Popen([*COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while child.poll() is None:
        with suppress(psutil.Error):
            memory = [process.memory_info() for process in (child, *child.children())]
            peak = max(peak, sum(each.rss for each in memory))
            own = max(own, sum(each.rss - getattr(each, "shared", 0) for each in memory))
        time.sleep(0.005 if time.perf_counter() - start < 1 else 0.1)
    if child.returncode:
        sys.exit(f"lexituner {' '.join(map(str, arguments))} failed")
    return time.perf_counter() - start, peak / 2**20, own / 2**20


def decoding(corpus: Path) -> float:
    start = time.perf_counter()
    for path in recordings(corpus):
        soundfile.read(path, dtype="float32")
    return time.perf_counter() - start


def analyse(title: str, project: Path, corpus: Path, *inputs) -> tuple[float, float]:
    """The baseline is the mean of one just before and one just after, since a shared machine's speed drifts."""
    shutil.rmtree(project, ignore_errors=True)
    before, made, analysed = decoding(corpus), run("new", project, *inputs), run("analyze", project)
    after = decoding(corpus)
    seconds, peak, own = made[0] + analysed[0], max(made[1], analysed[1]), max(made[2], analysed[2])
    ratio = f"{2 * seconds / (before + after):5.1f} × decoding on one core ({before:.1f} s, {after:.1f} s)"
    memory = f"peak {peak:,.0f} MB, {own:,.0f} MB without mapped files"
    print(f"{title:32}{seconds:7.1f} s  {ratio}  {memory}", flush=True)
    return seconds, own


def link(corpus: Path, sounds: list[Path], folder: Path, prefix: str = "") -> None:
    """Put links to these recordings and their alignments in the folder, under new names of recordings and speakers."""
    for sound in sounds:
        for path in (sound, corpus / "alignments" / sound.parent.name / f"{sound.stem}.TextGrid"):
            made = folder / path.parents[1].name / f"{prefix}{path.parent.name}" / f"{prefix}{path.name}"
            made.parent.mkdir(parents=True, exist_ok=True)
            made.symlink_to(path.resolve())


def changing(corpus: Path, project: Path) -> None:
    """What `analyze` costs after small changes. They are made to copies and links inside the project."""

    def again(title: str) -> None:
        print(f"{title:32}{run('analyze', project)[0]:7.1f} s", flush=True)

    link(corpus, recordings(corpus), project)
    lexicon = shutil.copyfile(corpus / "lexicon-planted.dict", project / "lexicon-planted.dict")
    run("set", project, "--lexicon", lexicon, "--audio", project / "audio", "--alignments", project / "alignments")
    run("analyze", project)
    again("analysing again")
    error = planted_errors(corpus)[0]
    run("accept", project, error.word, " ".join(error.correct), "--replace", " ".join(error.planted))
    run("save", project)
    again("after saving an edit")
    link(corpus, recordings(corpus)[:1], project, "new-")
    again("after adding a recording")


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--times", type=int, default=10, help="also analyse so many copies of the corpus; 0 to skip")
    given = options.parse_args()
    corpus, work = given.corpus, given.work
    work.mkdir(parents=True, exist_ok=True)
    print(f"{os.cpu_count()} cores", flush=True)
    print(f"{'lexituner --help':32}{min(run('--help')[0] for _ in range(5)):7.2f} s", flush=True)

    def inputs(folder: Path) -> list:
        return [
            "--lexicon",
            corpus / "lexicon-planted.dict",
            "--audio",
            folder / "audio",
            "--alignments",
            folder / "alignments",
        ]

    seconds, memory = analyse("posteriors estimated", work / "timed", corpus, *inputs(corpus))
    run("export-posteriors", work / "timed", work / "posteriors.npz")
    changing(corpus, work / "timed")
    analyse(
        "posteriors supplied", work / "timed-given", corpus, *inputs(corpus), "--posteriors", work / "posteriors.npz"
    )
    if given.times:
        shutil.rmtree(large := work / "multiplied", ignore_errors=True)
        for copy in range(given.times):
            link(corpus, recordings(corpus), large, f"{copy}-")
        more_seconds, more_memory = analyse(
            f"{given.times} times the corpus", work / "timed-large", corpus, *inputs(large)
        )
        print(f"which is {more_seconds / seconds:.1f} times the time and {more_memory / memory:.1f} times the memory")


if __name__ == "__main__":
    main()
