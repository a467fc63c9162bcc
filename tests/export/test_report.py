import base64
import io
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
import soundfile

from lexituner.errors import LexiTunerError
from lexituner.export import report
from lexituner.export.report.cases import Case
from lexituner.export.report.figures import Plots, swarm
from lexituner.lexicon.edits import set_variants
from lexituner.review.evidence import Evidence
from tests import factories
from tests.spoken import LEXICON, by_everyone, spoken_project

MARKUP = '<script>alert("x")</script><img/src=x>{{7*7}}&amp;'


class Page(HTMLParser):
    """`sections` has the text of each section, and `tags` each element's name with its attributes."""

    def __init__(self, project, path, **options):
        super().__init__()
        self.written = report.write_report(project.snapshot, path, warnings=project.warnings(), **options)
        self.sections, self.tags, self._section = {}, [], "top"
        self.source = path.read_text("utf-8")
        self.feed(self.source)
        self.sections = {name: " ".join(text.split()) for name, text in self.sections.items()}

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self._section = dict(attrs)["id"] if tag == "section" else self._section
        self.handle_data(" " * (tag in ("td", "div", "p", "br", "text")))

    def handle_data(self, data):
        self.sections[self._section] = self.sections.get(self._section, "") + data

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]


@pytest.fixture
def page(tmp_path):
    return lambda project, **options: Page(project, tmp_path / "out" / "report.html", **options)


@pytest.fixture
def spoken(tmp_path):
    return spoken_project(tmp_path / "spoken", [*by_everyone("cot", "K AE T"), *by_everyone("dogs", "D IH G Z")])


def case_of(project, word):
    return Case.of(
        project.snapshot,
        Evidence(project.snapshot) if project.evidence else None,
        next(change for change in project.changes() if change.word == word),
    )


def test_a_lexicon_alone_gives_changes_collisions_and_what_is_lacking(project, page):
    project.replace("cut", old="K AH T", new="K AA T")
    written = page(project)
    assert "cut K AH T K AA T cot" in written.sections["changes"]
    assert "cot K AA T new homophone" in written.sections["evidence"]
    assert "With alignments" in written.sections["top"]
    assert written.written == (1, 0)


def test_an_untouched_project_says_so(project, page):
    assert "No entry has been changed" in page(project).sections["changes"]


def test_words_phones_and_notes_stay_text_in_any_script(tmp_path, page):
    words = [MARKUP, "שָׁלוֹם", "كتاب", "北京", "𐌲𐌿𐌸"]
    lexicon = LEXICON + "".join(f"{word} x<u> AA T\n" for word in words)
    project = spoken_project(tmp_path / "p", by_everyone(MARKUP, "x<u> IH T"), lexicon=lexicon)
    project.update_settings(title=MARKUP)
    assert MARKUP in page(project).sections["suspects"]
    for word in words:
        project.replace(word, old="x<u> AA T", new="x<u> IH T")
        project.set_note(word, f"</td></style>{word}\x00\ud800")
    written = page(project)
    for word in words:
        assert f"{word} x<u> AA T x<u> IH T" in written.sections["changes"]
        assert f"</td></style>{word}\ufffd\ufffd" in written.sections["notes"]
    assert not written.all("script") + written.all("img") + written.all("u")
    assert f"Posteriors over one instance of {MARKUP}" in [svg["aria-label"] for svg in written.all("svg")]


def test_a_change_has_the_figures_of_its_proposal(spoken, page):
    proposal = spoken.evidence.evaluate("cot", ("K", "AE", "T"))
    risk = spoken.collisions.risk("cot", ("K", "AE", "T"), replaces=("K", "AA", "T"))
    spoken.replace("cot", old="K AA T", new="K AE T")
    case = case_of(spoken, "cot")
    assert (case.trial.wins, case.trial.tested, case.trial.speakers) == (8, 8, 4)
    assert case.trial.gain == pytest.approx(proposal.gain, rel=1e-4)
    assert case.trial.before < -1 < case.trial.after
    assert case.risks == pytest.approx((risk.before, risk.after), abs=1e-3)
    assert (case.kind, case.edits, case.new_homophones) == ("replaced", [("AA", "AE")], ["cat"])
    assert "fit better in 8 of 8 instances" in page(spoken).sections["evidence"]


def test_a_change_for_the_worse_is_shown_as_one(spoken, page):
    spoken.replace("dogs", old="D AA G Z", new="M AA P S")
    assert "0 of 8 −" in page(spoken).sections["changes"]


def test_words_that_sounded_alike_before_are_not_new_homophones(project):
    for word in ("night", "knight"):
        project.replace(word, old="N AY T", new="N AY D")
    case = case_of(project, "night")
    assert case.neighbours[0].collision.homophone
    assert case.new_homophones == []


def test_every_homophone_is_listed(tmp_path):
    project = factories.lexicon_project(tmp_path, "".join(f"w{n} T UW\n" for n in range(12)) + "tea T IY\n")
    project.accept("tea", "T UW")
    assert len(case_of(project, "tea").new_homophones) == 12


def test_settled_suspects_leave_the_open_ones(spoken, page):
    assert page(spoken).written.open == 2
    spoken.set_status("cot", "kept")
    spoken.set_status("dogs", "postponed")
    written = page(spoken)
    assert "cot" not in written.sections["suspects"]
    assert "dogs postponed D AA G Z D IH G Z" in written.sections["suspects"]
    assert "cot K AA T kept" in written.sections["notes"]


def test_every_kind_of_change_is_drawn_and_an_undone_one_is_not(spoken, page):
    spoken.accept("dogs", "D IH G Z")
    spoken.accept("pit", "P IH T")
    spoken.delete("cot", "K AA T")
    spoken.replace("tin", old="T IH N", new=" ".join(["T IH N"] * 20))
    spoken.apply([set_variants(spoken.lexicon, "mat", {("M", "AE", "T"): 0.25})], "Weigh")
    spoken.accept("undone", "D AA N")
    spoken.undo()
    written = page(spoken)
    for kind in ("variant added 1", "new word 1", "word deleted 1", "replaced 1", "probabilities only 1"):
        assert kind in written.sections["top"]
    assert "mat M AE T M AE T (0.25)" in written.sections["changes"]
    assert not re.search(r"undone|\b(nan|inf|None)\b", written.source)
    targets = {f"#{attributes['id']}" for _, attributes in written.tags if "id" in attributes}
    assert {link["href"] for link in written.all("a")} <= targets


def test_beyond_the_limit_changes_are_listed_but_not_drawn(spoken, page, monkeypatch):
    monkeypatch.setitem(report._MOST, "plots", 1)
    spoken.replace("cot", old="K AA T", new="K AE T")
    spoken.accept("pit", "P IH T")
    written = page(spoken)
    assert "pit" in written.sections["changes"]
    assert len(written.all("article")) == 1
    assert "Only the first 1" in written.sections["evidence"]


def test_clips_are_sound_and_nothing_lies_outside_the_page(sample, page):
    written = page(sample)
    sources = [attributes["src"] for _, attributes in written.tags if "src" in attributes]
    assert sources
    assert all(source.startswith("data:audio/mpeg;base64,") for source in sources)
    samples, rate = soundfile.read(io.BytesIO(base64.b64decode(sources[0].split(",")[1])))
    assert 0.2 < len(samples) / rate < 2.5
    assert np.abs(samples).max() > 0.05
    assert not re.search(r"https?:|url\(|@import", written.source)
    assert str(sample.folder) not in written.source
    assert not page(sample, audio=False).all("audio")


def test_audio_that_has_gone_leaves_only_the_clips_out(sample, page):
    sample.settings.audio.rename(sample.folder / "elsewhere")
    written = page(sample)
    assert written.written.open > 0
    assert not written.all("audio")
    assert "can no longer be found" in written.sections["top"]


def test_the_lexicon_is_not_overwritten(project):
    with pytest.raises(LexiTunerError, match="not overwritten"):
        report.write_report(project.snapshot, project.settings.lexicon)
    assert project.settings.lexicon.read_text("utf-8") == factories.WORDS


def test_ids_do_not_clash_and_every_reference_finds_its_own(spoken, page):
    for word, old, new in [("cot", "K AA T", "K AE T"), ("dogs", "D AA G Z", "M AA P S"), ("tin", "T IH N", "T AE N")]:
        spoken.replace(word, old=old, new=new)
    written = page(spoken)
    ids = [attributes["id"] for _, attributes in written.tags if "id" in attributes]
    assert len(written.all("svg")) >= 6
    assert len(ids) == len(set(ids))
    assert {each["href"][1:] for each in written.all("use") + written.all("a")} <= set(ids)
    assert not [attributes for _, attributes in written.tags if "style" in attributes]


def test_a_dot_lies_at_its_value_on_the_axis_and_no_plot_keeps_the_last_one():
    plots = Plots()
    plots.gains(np.array([1.0, 1.5, -1.0]), "earlier")
    svg = ElementTree.fromstring(plots.gains(np.array([-10.0, 20.0]), "word"))
    ticks = {text.text: float(text.get("x")) for text in svg.iter("text")}
    dots = [(dot.get("class"), float(dot.get("x"))) for dot in svg.iter("use") if dot.get("class")]
    assert dots == [("won", ticks["20"]), ("lost", ticks["−10"])]
    assert not svg.findall("g/use")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("phone", [r"$\frac{$", "<b>&amp;", "ʃ\n北𐌲", "ש"])
def test_a_phone_in_a_plot_stays_text_whatever_the_users_matplotlib_settings(phone):
    with matplotlib.rc_context({"text.usetex": True, "svg.fonttype": "path"}):
        svg = ElementTree.fromstring(Plots().edits([((phone, None), 3)]))
    assert {f"{phone}\u200e → ∅", "Times changed"} <= {text.text for text in svg.iter("text")}


def test_close_values_are_stacked_and_a_crowd_keeps_to_its_room():
    assert swarm(np.array([0.1, 5.0, 0.2, 0.3]), 1.0, 24).tolist() == [-7, 0, 0, 7]
    assert np.abs(swarm(np.zeros(200), 1.0, 24)).max() <= 24
