"""How quickly the window answers: reopening, selecting, typing, accepting, filtering, and an hour-long recording.

It opens real windows, so without a display run it under `xvfb-run -s "-screen 0 1920x1080x24"`. Each time runs from
the key event until the background work is delivered and the widgets are painted.
"""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import pocketsphinx
import soundfile
from PySide6.QtCore import QEventLoop, QSortFilterProxyModel, QStringListModel, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from benchmarks.corpus import analysed_project, parser, recordings
from lexituner.corpus.alignment import Recording
from lexituner.formats.lexicons import read_lexicon
from lexituner.gui.app import prepare
from lexituner.gui.plots.sound_lanes import SoundLanes
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.sound.player import Player
from lexituner.gui.tasks import tasks
from lexituner.gui.window import Window
from lexituner.project.project import Project

ROUNDS = 60
_BARE_WINDOW = (
    "import pyqtgraph as pg; app = pg.mkQApp(); view = pg.plot(); app.processEvents(); print('shown', flush=True)"
)


def wait(until: Callable[[], object] | None = None) -> None:
    """Run the event loop until this holds, or else until no task is left; and then let the painting finish."""
    while not (until or tasks().is_idle)():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()
    QApplication.processEvents()


def timed(do: Callable[[], object], until: Callable[[], object] | None = None) -> float:
    began = time.perf_counter()
    do()
    wait(until)
    return time.perf_counter() - began


def rest() -> None:
    """As a reviewer looks before the next key, which lets the work that waits for a pause be done."""
    end = time.perf_counter() + 0.5
    wait(lambda: time.perf_counter() > end)
    wait()


def report(name: str, seconds: Iterable[float], target: str = "") -> None:
    median, high = np.percentile(list(seconds), [50, 95]) * 1000
    print(f"{name:66} median {median:6.0f} ms   95% {high:6.0f} ms   {target}", flush=True)


def show(project: Project) -> Window:
    window = Window(project)
    window.resize(1680, 980)
    window.show()
    window.activateWindow()
    wait(lambda: window.isActiveWindow() and window.session.snapshot)
    wait()
    return window


def reviewing(window: Window) -> None:
    review = window.page
    table, line = review.suspects.table, review.pronunciations.editor.line
    print(f"{len(list(window.session.project.lexicon)):,} entries, {len(window.session.corpus.words):,} spoken words")
    selections, jumps, keystrokes, stored, accepted = [], [], [], [], []
    for _ in range(ROUNDS):
        rest()
        selections.append(timed(lambda: QTest.keyClick(table, Qt.Key.Key_Down)))
    for row in np.random.default_rng(0).permutation(len(table.rows))[:ROUNDS].tolist():
        rest()
        jumps.append(timed(lambda row=row: table.step(row - table.position())))
    review.edit_phones()
    for key in islice(cycle([" ", "T", " ", "S", *[Qt.Key.Key_Backspace] * 4]), 2 * ROUNDS):
        rest() if len(keystrokes) % 8 == 0 else wait()
        former = review.collisions.table.rows
        keystrokes.append(
            timed(
                lambda key=key: QTest.keyClick(line, key),
                lambda former=former: review.collisions.table.rows is not former,
            )
        )
    review.return_to_list()
    QTest.keyClick(table, Qt.Key.Key_Home, Qt.KeyboardModifier.ControlModifier)
    for _ in range(ROUNDS):
        rest()
        steps = len(window.session.state.edits.done)
        first = timed(lambda: QTest.keyClick(table, "r"), window.session.writes.is_written)
        second = timed(lambda: None)
        if isinstance(warning := QApplication.activeModalWidget(), QMessageBox):
            next(each for each in warning.buttons() if each is not warning.defaultButton()).click()
            window.activateWindow()  # with no window manager, nothing else gives the focus back
            wait(window.isActiveWindow)
        elif len(window.session.state.edits.done) > steps:
            stored.append(first)
            accepted.append(first + second)
    report("selecting the next suspect, until every panel is drawn", selections, "target 60")
    report("selecting any other suspect", jumps, "target 60")
    report("a keystroke, until its collisions are drawn", keystrokes, "target 30")
    report("accepting, until it is on disk and ticked in the list", stored, "target 100")
    report("accepting, until every panel shows the next suspect", accepted)
    report("  baseline: painting the whole window once", (timed(window.repaint) for _ in range(ROUNDS)))


def filtering(window: Window) -> None:
    browser = window.page.lexicon
    window.page.show_list(browser)
    for _ in range(4):
        rest()
    queries = {
        "any": ["a", "an", "ing", "house", "zz"],
        "regex": ["^un", "ing$", "a.*e"],
        "phones": ["S", "# K ? T", "S * NG #"],
    }
    for mode, texts in queries.items():
        browser.mode.setCurrentIndex(browser.mode.findData(mode))
        wait()
        report(
            f"filtering the lexicon by {browser.mode.currentText().lower()}",
            [timed(lambda text=text: browser.filter.setText(text)) for text in texts * 8],
            "target 100",
        )
    proxy, words = QSortFilterProxyModel(), QStringListModel([entry.word for entry in window.session.project.lexicon])
    proxy.setSourceModel(words)
    report(
        "  baseline: Qt's own filter, by spelling, unpainted",
        [timed(lambda text=text: (proxy.setFilterFixedString(text), proxy.rowCount())) for text in queries["any"] * 4],
    )


def long_recording(corpus: Path, work: Path) -> None:
    path = work / "hour.flac"
    if not path.exists():
        with soundfile.SoundFile(path, "w", 16_000, 1) as file:
            for source in recordings(corpus, minutes=60):
                file.write(soundfile.read(source)[0])
    timeline = Timeline("Hour", Player(QApplication.instance()))
    SoundLanes(timeline)
    timeline.resize(1366, 400)
    timeline.show()
    timeline.show_recording(Recording("hour", "", soundfile.info(path).duration, path), 1800, 1810)
    wait()
    starts = np.random.default_rng(0).uniform(0, 3590, ROUNDS)
    report("an hour of audio: scrolling 10 s by a tenth", [timed(lambda: timeline.scroll_by(0.1)) for _ in starts])
    report("an hour of audio: zooming", [timed(lambda by=by: timeline.zoom(by)) for by in ([0.5] * 6 + [2] * 6) * 5])
    report(
        "an hour of audio: jumping to one word",
        [timed(lambda at=at: timeline.show_span(at, at + 0.8)) for at in starts],
    )
    report("  baseline: decoding the whole file", [timed(lambda: soundfile.read(path, dtype="float32"))])
    timeline.close()


def stages(*arguments: str, **environment: str) -> dict[str, float]:
    """Seconds from the start of a process to each line that it prints, or the figure that the line gives."""
    began, reached = time.perf_counter(), {}
    with subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.PIPE, text=True, env=os.environ | environment
    ) as child:
        for stage, *figure in map(str.split, child.stdout):
            reached[stage] = float(figure[0]) if figure else time.perf_counter() - began
    return reached


def reopening(folder: Path, name: str, times: int, target: str = "", **environment: str) -> None:
    """The baseline is started by turns with the program, since a machine's speed may change meanwhile."""
    runs = [
        stages("-m", "benchmarks.window_start", str(folder), **environment)
        | {"bare": stages("-c", _BARE_WINDOW)["shown"]}
        for _ in range(times)
    ]
    report(f"{name}: the window is up", (run["shown"] for run in runs))
    report(f"{name}: the words are listed", (run["listed"] for run in runs))
    report(f"{name}: every panel is drawn", (run["drawn"] for run in runs), target)
    report(f"{name}: longest stall of the open window", (run["stall"] for run in runs))
    report("  baseline: an empty pyqtgraph window", (run["bare"] for run in runs))


def large_project(corpus: Path, work: Path) -> Path:
    """The analysed corpus under all of CMUdict, with the planted entries in the place of the true ones."""
    folder = work / "planted-cmudict"
    if not folder.exists():
        with analysed_project(corpus, work) as small:
            shutil.copytree(small.folder, folder)
            cmudict = read_lexicon(Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")))
            lexicon = cmudict.lexicon.copy()
            for word in small.original.lexicon.words():
                lexicon.set_entries(word, small.original.lexicon.entries(word))
        (folder / "large.dict").write_bytes(cmudict.render(lexicon)[0])
        Project.open(folder).update_settings(lexicon=folder / "large.dict")
    with Project.open(folder) as project:
        project.analyze()
    return folder


def million_project(large: Path, work: Path) -> Path:
    """A lexicon alone, of compounds of CMUdict's words in alphabetical order."""
    folder = work / "million"
    if not folder.exists():
        entries = list(read_lexicon(large / "large.dict").lexicon)
        pairs = np.random.default_rng(0).integers(len(entries), size=(1_000_000, 2)).tolist()
        lines = (
            f"{entries[a].word}_{entries[b].word} {' '.join(entries[a].phones + entries[b].phones)}\n" for a, b in pairs
        )
        (work / "million.dict").write_text("".join(sorted(lines)), encoding="utf-8")
        Project.create(folder, lexicon=work / "million.dict")
    return folder


def main() -> None:
    parts = ["reopening", "reviewing", "filtering", "hour", "million", "first-run"]
    options = parser(__doc__)
    options.add_argument("--only", nargs="+", choices=parts, default=parts)
    options.add_argument("--project", type=Path, help="review in this analysed project; its edits are put back after")
    given = options.parse_args()
    os.environ["XDG_CONFIG_HOME"] = str(given.work.resolve() / "window-preferences")
    # An installed program starts from bytecode, whatever this shell says. The first start writes it.
    os.environ |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(given.work.resolve() / "bytecode")}
    folder = given.project or large_project(given.corpus, given.work)
    application = QApplication([])
    prepare(application)
    tick = QTimer(interval=20)
    tick.start()
    if "reopening" in given.only:
        stages("-m", "benchmarks.window_start", str(folder))
        reopening(folder, "reopening", 15, "target 1500")
    journal = folder / "edits.jsonl"
    edits = journal.read_bytes() if journal.exists() else b""
    try:
        for part in (reviewing, filtering):
            if part.__name__ in given.only:
                part(window := show(Project.open(folder)))
                window.close()
    finally:
        journal.write_bytes(edits)
    if "hour" in given.only:
        long_recording(given.corpus, given.work)
    if "million" in given.only:
        million = million_project(large_project(given.corpus, given.work), given.work)
        shutil.rmtree(million / "cache")
        for name in ("1,000,000 entries, no cache", "1,000,000 entries, again"):
            reopening(million, name, 1)
    if "first-run" in given.only:
        shutil.rmtree(kernels := given.work.resolve() / "no-kernels", ignore_errors=True)
        reopening(folder, "first run, compiling", 1, NUMBA_CACHE_DIR=str(kernels))


if __name__ == "__main__":
    main()
