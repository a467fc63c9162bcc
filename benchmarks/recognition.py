"""What tuning does to the word error rate of an outside recogniser: PocketSphinx with its own trigram model.

`repair` recognises recordings that hold a planted word, with the planted, the tuned and the clean lexicon.
`harm` tunes the clean lexicon on half of the speakers by each scheme, and recognises the other half.
`guessed` does so with the guessed lexicon, from transcripts and in three rounds.
`real` does so in one round with the lexicons of `tasks/`, whose errors nobody planted, beside the clean lexicon.
"""

import hashlib
import json
import random
import shutil
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import islice
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import soundfile
from rapidfuzz.distance import Levenshtein

from benchmarks.corpus import analysed_project, parser, planted_errors, recordings
from benchmarks.quality import planted_project
from lexituner.progress import cores
from lexituner.project.project import Project
from lexituner.project.rounds import tune_in_rounds
from lexituner.review import tuning


@cache
def recogniser(lexicon: Path):
    from pocketsphinx import Decoder

    return Decoder(dict=str(lexicon), loglevel="FATAL")


def recognise(lexicon: Path, audio: Path) -> str:
    decoder = recogniser(lexicon)
    decoder.reinit_feat()  # or the noise estimate would depend on the recording before
    decoder.start_utt()
    decoder.process_raw(soundfile.read(audio, dtype="int16")[0].tobytes(), full_utt=True)
    decoder.end_utt()
    return decoder.hyp().hypstr if decoder.hyp() else ""


def transcript(audio: Path) -> list[str]:
    return audio.with_suffix(".lab").read_text("utf-8").lower().split()


def word_errors(lexicon: bytes, files: list[Path], given) -> np.ndarray:
    """For each recording. Results are kept under the lexicon's digest, so that a run can be extended."""
    path = given.work / "recognition" / f"{hashlib.sha256(lexicon).hexdigest()[:16]}.dict"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(lexicon)
    memory = path.with_suffix(".json")
    heard = json.loads(memory.read_bytes()) if memory.exists() else {}
    waiting = [file for file in files if file.stem not in heard]
    with ProcessPoolExecutor(given.jobs, get_context("spawn")) as pool:
        for file, words in zip(waiting, pool.map(recognise, [path] * len(waiting), waiting), strict=True):
            heard[file.stem] = words
            memory.write_text(json.dumps(heard), "utf-8")
    return np.array([Levenshtein.distance(transcript(file), heard[file.stem].split()) for file in files])


def tuned(project: Project, scheme: str) -> tuple[bytes, int]:
    lexicon = project.lexicon.copy()
    suggestions = [each for each in tuning.plan(project.snapshot, scheme) if each.advised]
    for suggestion in suggestions:
        lexicon.set_entries(suggestion.change.word, suggestion.change.after)
    return project.original.render(lexicon)[0], len(suggestions)


def sample(files: list[Path], count: int) -> list[Path]:
    chosen = random.Random(0).sample(files, len(files))[: count or None]
    print(
        f"{len(chosen)} of {len(files)} recordings, {sum(len(transcript(file)) for file in chosen):,} words", flush=True
    )
    return chosen


def resampled(errors: np.ndarray) -> np.ndarray:
    """Totals over bootstrap samples of the recordings: the same samples for every lexicon."""
    return errors[np.random.default_rng(0).integers(len(errors), size=(2000, len(errors)))].sum(axis=1)


def repair(given) -> None:
    planted = {error.word for error in planted_errors(given.corpus)}
    files = sample([file for file in recordings(given.corpus) if planted & set(transcript(file))], given.recordings)
    total, errors = sum(len(transcript(file)) for file in files), {}
    for name in ("planted", "clean", "tuned"):
        if name == "tuned":
            lexicon, changed = tuned(planted_project(given), tuning.DEFAULT_SCHEME)
        else:
            lexicon, changed = (given.corpus / f"lexicon-{name}.dict").read_bytes(), 0
        errors[name] = word_errors(lexicon, files, given)
        print(f"{name:8} WER {errors[name].sum() / total:.2%}  {changed} words tuned", flush=True)
    won, lost = errors["planted"] - errors["tuned"], errors["planted"] - errors["clean"]
    low, high = np.percentile(resampled(won) / resampled(lost), [2.5, 97.5])
    print(f"won back {won.sum() / lost.sum():.0%} (95% interval {low:.0%} to {high:.0%})")


def halves(given) -> tuple[list[str], list[Path]]:
    """The speakers to tune on, and the others' recordings to recognise."""
    speakers = sorted(folder.name for folder in (given.corpus / "audio").iterdir())
    return speakers[::2], sample(recordings(given.corpus, speakers=speakers[1::2]), given.recordings)


def harm(given) -> None:
    speakers, files = halves(given)
    total = sum(len(transcript(file)) for file in files)
    untuned = word_errors((given.corpus / "lexicon-clean.dict").read_bytes(), files, given)
    print(f"{'no tuning':12} WER {untuned.sum() / total:.2%}", flush=True)
    only = recordings(given.corpus, given.minutes, speakers)
    name = f"clean-half-{given.minutes or 'all'}-{given.features}"
    project = analysed_project(given.corpus, given.work, name, lexicon="clean", only=only, features=given.features)
    for scheme in given.schemes:
        lexicon, changed = tuned(project, scheme)
        errors = word_errors(lexicon, files, given)
        low, high = np.percentile(resampled(errors - untuned), [2.5, 97.5]) / total
        change = f"{(errors - untuned).sum():+} errors (95% interval {100 * low:+.2f} to {100 * high:+.2f} points)"
        print(f"{scheme:12} WER {errors.sum() / total:.2%}  {change}  {changed} words tuned", flush=True)


def tuned_on(speakers: list[str], lexicon: Path, work: Path, rounds: int, given) -> Path:
    """From transcripts. The result is kept in `work`."""
    if not (tuned := work / "tuned.dict").exists():
        shutil.rmtree(work, ignore_errors=True)
        for speaker in speakers:
            shutil.copytree(given.corpus / "audio" / speaker, work / "audio" / speaker)
        project = Project.create(work / "project", lexicon=lexicon, audio=work / "audio")
        project.analyze()
        # The last round needs no aligning after it.
        done = [sum(each.advised for each in made) for made in islice(tune_in_rounds(project, rounds), rounds)]
        print("words changed in each round:", *done, flush=True)
        project.export(tuned, to="sphinx")
    return tuned


def real(given) -> None:
    speakers, files = halves(given)
    total = sum(len(transcript(file)) for file in files)
    clean = word_errors((given.corpus / "lexicon-clean.dict").read_bytes(), files, given)
    print(f"clean WER {clean.sum() / total:.2%}", flush=True)
    for name in ("one-variant", "espeak"):
        lexicon = given.corpus / "tasks" / name / "lexicon.dict"
        lexicons = lexicon, tuned_on(speakers, lexicon, given.work / f"{name}-half", 1, given)
        before, after = (word_errors(path.read_bytes(), files, given) for path in lexicons)
        low, high = np.percentile(resampled(after - before), [2.5, 97.5]) / total
        print(
            f"{name} WER {before.sum() / total:.2%}, tuned {after.sum() / total:.2%} "
            f"(95% interval of the change: {100 * low:+.2f} to {100 * high:+.2f} points): "
            f"{(before - after).sum()} of {(before - clean).sum()} added errors won back",
            flush=True,
        )


def guessed(given) -> None:
    speakers, files = halves(given)
    total, lexicon = sum(len(transcript(file)) for file in files), given.corpus / "lexicon-guessed.dict"
    lexicons = {"guessed": lexicon, "tuned": tuned_on(speakers, lexicon, given.work / "guessed-half", 3, given)}
    errors = {name: word_errors(path.read_bytes(), files, given) for name, path in lexicons.items()}
    for name, each in errors.items():
        print(f"{name:8} WER {each.sum() / total:.2%}")
    low, high = np.percentile(resampled(errors["tuned"] - errors["guessed"]), [2.5, 97.5]) / total
    print(f"95% interval of the change: {100 * low:+.2f} to {100 * high:+.2f} points")


def main() -> None:
    options, tests = parser(__doc__), {test.__name__: test for test in (repair, harm, guessed, real)}
    options.add_argument("test", choices=list(tests))
    options.add_argument("--recordings", type=int, default=0, help="recognise only a seeded sample of this size")
    options.add_argument("--minutes", type=float, help="tune on only so much speech")
    options.add_argument("--features", choices=["log-mel", "neural"], default="log-mel")
    options.add_argument("--schemes", nargs="*", choices=list(tuning.SCHEMES), default=list(tuning.SCHEMES))
    options.add_argument("--jobs", type=int, default=cores())
    given = options.parse_args()
    tests[given.test](given)


if __name__ == "__main__":
    main()
