"""Pitch and formants beside Praat's, and the time of `segments`, of tables of words, and of the vowel plot.

The last opens a window, so without a display run it under `xvfb-run -s "-screen 0 1920x1080x24"`.
"""

import random
import shutil
import subprocess
from pathlib import Path

import numpy as np

from benchmarks.analysis import decoding, run
from benchmarks.corpus import analysed_project, parser
from lexituner.arrays import spread
from lexituner.formats.audio import read_audio, write_wav
from lexituner.project.project import Project
from lexituner.prosody.formants import ceiling_for

RECORDINGS, WORDS, POINTS = 120, 500, 100_000
PRAAT = """
sound = Read from file: "{sound}"
pitch = To Pitch: 0, 60, 500
selectObject: sound
formant = To Formant (burg): 0, 5, {ceiling}, 0.025, 50
times# = {{{times}}}
for place to size (times#)
    selectObject: pitch
    f0 = Get value at time: times# [place], "Hertz", "linear"
    selectObject: formant
    f1 = Get value at time: 1, times# [place], "hertz", "linear"
    f2 = Get value at time: 2, times# [place], "hertz", "linear"
    f3 = Get value at time: 3, times# [place], "hertz", "linear"
    appendInfoLine: f0, " ", f1, " ", f2, " ", f3
endfor
"""


def beside_praat(project: Project, work: Path) -> None:
    """At the middle of each vowel of 50 ms or more. Praat has its usual settings, with the ceiling for that voice."""
    measured = project.sounds().measured
    spoken, ours, theirs = measured.spoken, [], []
    vowels = measured.is_vowel[spoken.sound] & (spoken.duration >= 0.05)
    for row in spread(np.unique(spoken.recording[vowels]), RECORDINGS).tolist():
        own = np.flatnonzero(vowels & (spoken.recording == row))
        write_wav(work / "praat.wav", *read_audio(spoken.corpus.recordings[row]))
        ceiling = ceiling_for(measured.usual_pitch[spoken.speaker[own[:1]]])
        times = ", ".join(map(str, spoken.corpus.phones["start"][own] + spoken.duration[own] / 2))
        (work / "measure.praat").write_text(PRAAT.format(sound="praat.wav", ceiling=ceiling, times=times), "utf-8")
        said = subprocess.run(["praat", "--run", work / "measure.praat"], capture_output=True, text=True, check=True)
        theirs += [list(map(float, line.split())) for line in said.stdout.replace("--undefined--", "nan").splitlines()]
        ours += measured.hertz[own].tolist()
    print(f"{len(ours):,} vowels of {project.folder.name}")
    for name, own, other in zip(("F0", "F1", "F2", "F3"), np.array(ours).T, np.array(theirs).T, strict=True):
        both = np.isfinite(own + other)
        apart, found = np.abs(own - other)[both], both.sum() / np.isfinite(other).sum()
        close = np.mean(apart <= 0.05 * other[both])
        print(f"  {name}: median {np.median(apart):.1f} Hz apart, {close:.1%} within 5%; {found:.1%} of Praat's found")


def commands(project: Project, corpus: Path, work: Path) -> None:
    for stored in project.cache.folder.glob("tracks*.json"):
        stored.unlink()
    baseline = decoding(corpus)
    for title in ("segments", "segments again"):
        seconds, peak, _ = run("segments", project.folder, "--format", "tsv")
        print(f"{title:20}{seconds:6.1f} s, {seconds / baseline:.1f} × decoding ({baseline:.1f} s), {peak:,.0f} MB")
    shutil.rmtree(copy := project.folder.with_name("bulk"), ignore_errors=True)
    shutil.copytree(project.folder, copy)
    entries = random.Random(0).sample(list(project.lexicon), WORDS)
    rows = (
        f"{word}{'s' * (at % 2)}\t{' '.join(phones + phones[-2:-1])}\n" for at, (word, phones, _) in enumerate(entries)
    )
    (table := work / "bulk.tsv").write_text("".join(rows), "utf-8")
    for command in ("collide", "accept"):
        one = run(command, copy, entries[0].word, " ".join(entries[1].phones))[0]
        print(f"{command} of {WORDS} words {run(command, copy, '--file', table)[0]:6.1f} s; of one word {one:.1f} s")


def plot(project: Project) -> None:
    import pyqtgraph as pg
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from benchmarks.window import report, show, timed
    from lexituner.gui.app import prepare
    from lexituner.phonetics.sounds import Points

    prepare(QApplication([]))
    (tick := QTimer(interval=20)).start()
    window = show(project)
    timed(lambda: window.navigator.open("sounds"))
    page, chance = window.page, np.random.default_rng(0)
    timed(lambda: page.tabs.setCurrentIndex(1))
    real = page.found.vowels
    drawn = chance.integers(len(real.xy), size=POINTS)
    points = Points.of(
        real.phones[drawn], real.xy[drawn] + chance.normal(0, 5, (POINTS, 2)), real.groups[drawn], real.names
    )
    report("drawing all points", (timed(lambda: page.vowels.present(points, normalised=False)) for _ in range(20)))
    report("choosing another vowel", (timed(lambda by=by: page.groups.step(by)) for by in [1, -1] * 10))
    report("choosing another instance", (timed(lambda: page.dots.step(1)) for _ in range(50)))
    hover = page.vowels.plots[page.vowels.dots.plot][0]
    report("pointing at a dot", (timed(lambda xy=xy: hover(*xy)) for xy in points.xy[:50]))
    plain = pg.plot()
    plain.addItem(dots := pg.ScatterPlotItem(size=2, pen=None))
    plain.resize(page.vowels.size())
    report("  baseline: pyqtgraph's scatter plot", (timed(lambda: dots.setData(*points.xy.T)) for _ in range(5)))
    tick.stop()
    plain.close()
    window.close()


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--project", type=Path, help="an analysed one of the corpus; else one is made")
    options.add_argument(
        "--only", nargs="+", choices=["praat", "commands", "plot"], default=["praat", "commands", "plot"]
    )
    given = options.parse_args()
    project = Project.open(given.project) if given.project else analysed_project(given.corpus, given.work)
    given.work.mkdir(parents=True, exist_ok=True)
    if "commands" in given.only:
        commands(project, given.corpus, given.work)
    if "praat" in given.only:
        beside_praat(project, given.work)
    if "plot" in given.only:
        plot(project)


if __name__ == "__main__":
    main()
