"""The aligner beside the Montreal Forced Aligner (MFA), on one long recording, and on a few minutes of speech."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import time
from argparse import Namespace
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np
import psutil
import soundfile

from benchmarks.corpus import parser
from lexituner.formats.audio import audio_files, audio_info
from lexituner.formats.textgrid import parse_textgrid

LEXITUNER = [sys.executable, "-m", "lexituner"]
MFA_RECIPE = """\
training:
  - monophone: {subset: 0, num_iterations: 20, max_gaussians: 1000, boost_silence: 1.25}
  - triphone: {subset: 0, num_iterations: 15, num_leaves: 1000, max_gaussians: 6000}
"""


def run(log: Path, *command) -> str:
    """The command's time, and its peak of resident memory summed over its processes."""
    start, peak = time.perf_counter(), 0
    with log.open("w", encoding="utf-8") as file:
        child = psutil.Popen(list(map(str, command)), stdout=file, stderr=file)
        while child.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (child, *child.children(recursive=True))))
            time.sleep(0.2)
    if child.returncode:
        sys.exit(f"{shlex.join(map(str, command))} failed. See {log}")
    return f"{time.perf_counter() - start:5.1f} s {peak / 2**20:6,.0f} MB"


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def word_starts(path: Path) -> list[tuple[str, float]]:
    tiers, _ = parse_textgrid(path.read_text("utf-8"), path)
    return [(label.lower(), start) for start, _, label in tiers[0].spans if label]


def grids(folder: Path) -> dict[str, list[tuple[str, float]]]:
    return {path.stem: word_starts(path) for path in folder.rglob("*.TextGrid")}


def agreement(found: dict[str, list[tuple[str, float]]], reference: dict[str, list[tuple[str, float]]]) -> str:
    """How many of the reference's words begin at about the same time. One that was not found counts as a miss."""
    errors = []
    for name, expected in reference.items():
        own = found.get(name, [])
        matcher = SequenceMatcher(None, [word for word, _ in own], [word for word, _ in expected], autojunk=False)
        for here, there, count in matcher.get_matching_blocks():
            errors += [abs(own[here + n][1] - expected[there + n][1]) for n in range(count)]
    words = sum(map(len, reference.values()))
    return ", ".join(f"{(np.array(errors) < most + 1e-3).sum() / words:.1%} within {most} s" for most in (0.05, 0.1))


def align(title: str, corpus: Path, audio: Path, folder: Path, reference: dict, *options: str) -> None:
    log, out, lexicon = folder / "align.log", emptied(folder / "aligned"), corpus / "lexicon-planted.dict"
    cost = run(log, *LEXITUNER, "align", audio, lexicon, out, *options)
    warnings = [line for line in log.read_text("utf-8").splitlines() if line.startswith("Warning")]
    print(f"{title:28}{cost}  word starts: {agreement(grids(out), reference)}", *warnings, flush=True)


def peer(given: Namespace, folder: Path) -> None:
    """Both aligners from nothing."""
    corpus, reference = given.corpus, grids(given.corpus / "alignments")
    align("lexituner align", corpus, corpus / "audio", folder, reference)
    if given.mfa:
        cost = trained_by_mfa(given.mfa, corpus, corpus / "lexicon-planted.dict", folder)
        print(f"{'mfa train':28}{cost}  word starts: {agreement(grids(folder / 'by-mfa'), reference)}", flush=True)


def trained_by_mfa(mfa: str, corpus: Path, lexicon: Path, folder: Path) -> str:
    """Its cost. The TextGrids go to `by-mfa`. MFA gets WAV copies, whose making is not timed."""
    for sound in audio_files(corpus / "audio"):
        (speaker := folder / "wav" / sound.parent.name).mkdir(parents=True, exist_ok=True)
        soundfile.write(speaker / f"{sound.stem}.wav", *soundfile.read(sound, dtype="float32"))
        shutil.copyfile(sound.with_suffix(".lab"), speaker / f"{sound.stem}.lab")
    (recipe := folder / "training.yaml").write_text(MFA_RECIPE, "utf-8")
    os.environ["MFA_ROOT_DIR"] = str(folder / "mfa")
    command = [*shlex.split(mfa), "train", folder / "wav", lexicon, folder / "model.zip"]
    options = ["--output_directory", folder / "by-mfa", "--config_path", recipe, "-j", os.cpu_count()]
    return run(folder / "mfa.log", *command, *options, "--single_speaker")


def ranking(given: Namespace, folder: Path) -> None:
    """Average precision by the corpora's own `measure`, from transcripts and from the corpus's alignments."""
    corpus, log = given.corpus, folder / "analyze.log"
    inputs = ["--lexicon", corpus / "lexicon-planted.dict", "--audio", corpus / "audio"]
    starts = {aligner: ["--aligner", aligner] for aligner in given.aligners}
    for name, options in (starts | {"alignments": ["--alignments", corpus / "alignments"]}).items():
        run(log, *LEXITUNER, "new", folder / name, *inputs, *options)
        cost = run(log, *LEXITUNER, "analyze", folder / name)
        command = [corpus.parent / "measure", corpus, folder / name, "--json"]
        command += ["--command", Path(sys.executable).with_name("lexituner")]
        figures = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        precisions = ", ".join(f"{kind} {row['ap']:.3f}" for kind, row in figures.items())
        print(f"{'analyze: ' + name:28}{cost}  AP: {precisions}", flush=True)


def long(given: Namespace, folder: Path) -> None:
    """All recordings as one, with a text that lacks every 25th of them and those of the introduction."""
    corpus, audio, reference = given.corpus, emptied(folder / "audio"), grids(given.corpus / "alignments")
    lines, starts = [], []
    with soundfile.SoundFile(audio / "whole.wav", "w", 16_000, 1) as whole:
        for number, sound in enumerate(sorted(audio_files(corpus / "audio")), 1):
            if (offset := whole.frames / whole.samplerate) >= given.introduction and number % 25:
                lines.append(sound.with_suffix(".lab").read_text("utf-8").strip())
                starts += [(word, offset + start) for word, start in reference.get(sound.stem, [])]
            whole.write(soundfile.read(sound, dtype="float32")[0])
    (audio / "whole.txt").write_text(" ".join(lines), "utf-8")
    align(f"one recording, {offset / 60:.0f} minutes", corpus, audio, folder, {"whole": starts})


def small(given: Namespace, folder: Path) -> None:
    """Recordings drawn at random."""
    corpus, reference = given.corpus, grids(given.corpus / "alignments")
    sounds = sorted(audio_files(corpus / "audio"))
    sounds = [sounds[place] for place in np.random.default_rng(0).permutation(len(sounds))]
    seconds = np.cumsum([audio_info(sound).duration for sound in sounds])
    for minutes in given.minutes:
        audio, chosen = emptied(folder / "audio"), sounds[: np.searchsorted(seconds, 60 * minutes) + 1]
        for path in (*chosen, *(sound.with_suffix(".lab") for sound in chosen)):
            (audio / path.parent.name).mkdir(exist_ok=True)
            shutil.copyfile(path, audio / path.parent.name / path.name)
        own = {sound.stem: reference.get(sound.stem, []) for sound in chosen}
        for aligner in given.aligners:
            align(f"{minutes:g} minutes, {aligner}", corpus, audio, folder, own, "--aligner", aligner)


def main() -> None:
    cases = {case.__name__: case for case in (peer, ranking, long, small)}
    options = parser(__doc__)
    options.add_argument("--cases", nargs="+", choices=cases, default=list(cases))
    options.add_argument("--mfa", metavar="COMMAND", help="what runs MFA, such as 'conda run -n mfa mfa'")
    options.add_argument("--introduction", type=float, default=0, help="seconds of the long recording with no text")
    options.add_argument("--minutes", type=float, nargs="+", default=[30, 10, 3])
    options.add_argument("--aligners", nargs="+", default=["trained"], help="add pocketsphinx for English")
    given = options.parse_args()
    print(f"{given.corpus.name}, {os.cpu_count()} cores", flush=True)
    for name in given.cases:
        cases[name](given, emptied(given.work.resolve() / "aligning" / given.corpus.name / name))


if __name__ == "__main__":
    main()
