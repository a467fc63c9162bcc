"""Round trips with the programs that read our files. Each test skips where its program is absent.

`./run peers` installs the Montreal Forced Aligner, which brings Kaldi's tools, and runs these.
"""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from lexituner.corpus.alignment import Recording
from lexituner.formats.alignments import read_alignments
from lexituner.formats.audio import audio_files
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.posteriors import open_posteriors

PEERS = Path(os.environ.get("LEXITUNER_PEERS", Path(__file__).parents[1] / ".peers")) / "bin"
RECIPE = "training:\n  - monophone: {subset: 0, num_iterations: 8, max_gaussians: 300}\n"


@pytest.fixture
def peer(tmp_path):
    if not (PEERS / "mfa").exists():
        pytest.skip("the peers are not installed: see ./run peers")
    environment = os.environ | {"PATH": f"{PEERS}{os.pathsep}{os.environ['PATH']}", "MFA_ROOT_DIR": str(tmp_path / "m")}
    environment.pop("PYTHONPATH", None)

    def run(program, *arguments):
        done = subprocess.run([PEERS / program, *map(str, arguments)], capture_output=True, text=True, env=environment)
        assert done.returncode == 0, done.stderr[-2000:]
        return done.stdout

    return run


def test_mfa_validates_our_dictionary_and_textgrids_and_we_read_what_it_aligns(peer, sample, cli, tmp_path):
    sounds, corpus = audio_files(sample.settings.audio)[:60], tmp_path / "corpus"
    cli("export", sample.folder, lexicon := tmp_path / "ours.dict", "--to", "mfa", "--no-stress")
    cli("export-alignments", sample.folder, tmp_path / "ours")
    spoken = {}
    for sound in sounds:
        (folder := corpus / sound.parent.name).mkdir(parents=True, exist_ok=True)
        soundfile.write(folder / f"{sound.stem}.wav", *soundfile.read(sound))
        spoken[sound.stem] = read_alignments(next((tmp_path / "ours").rglob(f"{sound.stem}.TextGrid")))[0].alignment(0)
        (folder / f"{sound.stem}.lab").write_text(" ".join(word.label for word in spoken[sound.stem].words), "utf-8")
    (recipe := tmp_path / "recipe.yaml").write_text(RECIPE, "utf-8")
    peer("mfa", "validate", corpus, lexicon, "--ignore_acoustics", "-j", 1)
    options = ["--config_path", recipe, "--output_directory", tmp_path / "theirs", "-j", 1]
    peer("mfa", "train", corpus, lexicon, tmp_path / "model.zip", *options)
    aligned, problems = read_alignments(tmp_path / "theirs")
    assert (len(aligned.recordings), problems) == (len(sounds), [])
    known = read_lexicon(lexicon).lexicon
    for instance in np.flatnonzero(aligned.words["count"]):
        phones = tuple(phone.label for phone in aligned.phones_of(instance))
        assert phones in known.pronunciations(known.find(aligned.word(instance).label))
    reading = "import sys; from praatio import textgrid; print(textgrid.openTextgrid(sys.argv[1], False).tierNames)"
    assert peer("python", "-c", reading, next((tmp_path / "ours").rglob("*.TextGrid"))) == "('words', 'phones')\n"


def test_mfa_and_kaldis_lexicon_compiler_read_each_entry_as_we_mean_it(peer, cli, tmp_path):
    (source := tmp_path / "w.csv").write_text("word,phones,p\nun,1,1\nunir,1 n i R,1\nunir,y n i R,0.00001\n", "utf-8")
    cli("convert", source, out := tmp_path / "w.dict", "--to", "mfa")
    reading = (
        "import sys; from kalpy.fstext.lexicon import parse_dictionary_file as parse\n"
        "for each in parse(sys.argv[1]): print(each.orthography, each.pronunciation, sep=',')"
    )
    assert peer("python", "-c", reading, out).splitlines() == ["un,1", "unir,1 n i R", "unir,y n i R"]


def test_kaldi_reads_our_posteriors_and_cuts_a_range_as_we_do(peer, sample, cli, tmp_path):
    cli("export-posteriors", sample.folder, ours := tmp_path / "ours.ark")
    peer("copy-feats", f"ark:{ours}", f"ark,scp:{tmp_path / 'k.ark'},{tmp_path / 'k.scp'}")
    name, place = (tmp_path / "k.scp").read_text("utf-8").splitlines()[0].split()
    (tmp_path / "range.scp").write_text(f"{name} {place}[10:59]\n", "utf-8")
    peer("copy-feats", f"scp:{tmp_path / 'range.scp'}", f"ark:{tmp_path / 'cut.ark'}")
    columns = tmp_path / "ours.phones.txt"
    cuts = [
        open_posteriors(tmp_path / each, columns=columns).read(Recording(name, "", 0.5))
        for each in ("range.scp", "cut.ark")
    ]
    assert len(cuts[0]) == 50 and np.array_equal(*cuts)


def test_pocketsphinx_loads_every_word_of_our_export(sample, cli, tmp_path):
    pocketsphinx = pytest.importorskip("pocketsphinx")
    cli("export", sample.folder, out := tmp_path / "ours.dic", "--to", "sphinx", "--no-stress", "--lower-case")
    decoder, lexicon = pocketsphinx.Decoder(lm=None, dict=str(out), loglevel="FATAL"), read_lexicon(out).lexicon
    assert len(lexicon) == len(sample.lexicon)
    assert all(decoder.lookup_word(word) == " ".join(lexicon.first_pronunciation(word)) for word in lexicon.words())
