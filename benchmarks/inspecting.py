"""How quickly the Inspect pages answer, also on a recording an hour long, and what a report costs.

It opens real windows, so without a display run it under `xvfb-run -s "-screen 0 1920x1080x24"`.
"""

import os
import shutil
import time
from pathlib import Path

import numpy as np
import pyqtgraph as pg
import soundfile
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.corpus import analysed_project, parser
from benchmarks.window import ROUNDS, report, show, timed
from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.export.report import write_report
from lexituner.formats.audio import read_audio
from lexituner.formats.textgrid import write_textgrid
from lexituner.gui.app import prepare
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.review import tuning

RATE = 16_000


def hour_project(source: Project, work: Path) -> Project:
    """The first hour of an analysed project's recordings joined into one, with their alignments and posteriors."""
    files = work / "hour-files"
    if (work / "hour").exists():
        return Project.open(work / "hour")
    corpus, posteriors = source.corpus, source.require_evidence().posteriors
    words, phones, frames, seconds = [], [], [], 0.0
    (files / "posteriors").mkdir(parents=True, exist_ok=True)
    with soundfile.SoundFile(files / "hour.flac", "w", RATE, 1) as audio:
        for row, recording in enumerate(corpus.recordings):
            if seconds >= 3600:
                break
            frames.append(posteriors.probabilities(posteriors.offsets[row], posteriors.ends[row]))
            length = round(len(frames[-1]) * posteriors.frame_shift * RATE)
            audio.write(np.pad(read_audio(recording, rate=RATE)[0], (0, length))[:length])
            alignment = corpus.alignment(row)
            for tier, own in ((words, alignment.words), (phones, alignment.phones)):
                tier += [Interval(round(start + seconds, 3), round(end + seconds, 3), text) for start, end, text in own]
            seconds += length / RATE
    write_textgrid(files / "hour.TextGrid", [Alignment(Recording("hour", "all", seconds), words, phones)])
    np.save(files / "posteriors" / "hour.npy", np.concatenate(frames))
    (files / "posteriors" / "phones.txt").write_text("\n".join(["sil", *posteriors.sounds[1:]]), "utf-8")
    inputs = {"audio": files, "alignments": files / "hour.TextGrid", "posteriors": files / "posteriors"}
    return Project.create(work / "hour", lexicon=source.settings.lexicon, **inputs)


def hour(project: Project) -> None:
    project.analyze()
    window = show(project)
    report("an hour: opening it, until every lane is drawn", [timed(lambda: window.navigator.open("recordings"))])
    view = window.page.view
    for seconds in (3, 30, 1800):
        view.show_span(100, 100 + seconds)
        report(f"an hour: scrolling {seconds} s", (timed(lambda: view.scroll_by(0.01)) for _ in range(ROUNDS)))
    view.zoom_to_all()
    zooms = ([0.5] * 12 + [2.0] * 12) * 3
    report("an hour: zooming between all of it and 1 s", (timed(lambda by=by: view.zoom(by)) for by in zooms))
    posteriors, plain = project.evidence.posteriors, pg.plot()
    plain.addItem(pg.ImageItem(posteriors.probabilities(0, posteriors.ends[0]).T, autoDownsample=True))
    plain.resize(view.size())
    timed(plain.show)
    times = (timed(lambda by=by: plain.getViewBox().scaleBy(x=by)) for by in zooms)
    report("  baseline: the posteriorgram alone as one pyqtgraph image", times)
    plain.close()
    window.close()


def pages(project: Project) -> None:
    window = show(project)
    for name in ("recordings", "phones", "speakers"):
        report(f"opening the {name}", [timed(lambda name=name: window.navigator.open(name))])
        table = getattr(window.page, name)
        report(f"stepping through the {name}", [timed(lambda table=table: table.step(1)) for _ in range(25)])
    report("  baseline: painting the whole window once", (timed(window.repaint) for _ in range(ROUNDS)))
    window.close()


def reporting(folder: Path, work: Path) -> None:
    shutil.rmtree(copy := work / "reported", ignore_errors=True)
    with Project.open(shutil.copytree(folder, copy)) as project:
        plan = tuning.plan(project.snapshot, tuning.DEFAULT_SCHEME, Progress())
        project.apply([each.change for each in plan if each.advised], "Tune")
        project.evidence.suspects()
        for audio in (True, False):
            began, page = time.perf_counter(), work / "report.html"
            changed = write_report(project, page, audio=audio).changed
            cost = f"{time.perf_counter() - began:.1f} s, {page.stat().st_size / 1e6:.1f} MB"
            print(f"a report of {changed} changes {'with' if audio else 'without'} clips: {cost}")


def main() -> None:
    parts = ["hour", "pages", "report"]
    options = parser(__doc__)
    options.add_argument("--only", nargs="+", choices=parts, default=parts)
    options.add_argument("--project", type=Path, help="an analysed project to use in place of the corpus")
    given = options.parse_args()
    os.environ["XDG_CONFIG_HOME"] = str(given.work.resolve() / "window-preferences")
    folder = given.project or analysed_project(given.corpus, given.work).folder
    application = QApplication([])
    prepare(application)
    tick = QTimer(interval=20)
    tick.start()
    if "hour" in given.only:
        hour(hour_project(Project.open(folder), given.work))
    if "pages" in given.only:
        pages(Project.open(folder))
    if "report" in given.only:
        reporting(folder, given.work)


if __name__ == "__main__":
    main()
