import numpy as np
import pytest

from lexituner.formats.audio import write_wav
from lexituner.formats.transcripts import read_transcripts, transcript_format

ANN = [(1, 2, "Habari yako"), (5, 6, "Sawa")]
BOB = [(2, 5, "Nzuri sana")]
GLOSS = [(1, 2, "How are you"), (5, 6, "Fine")]


@pytest.fixture(autouse=True)
def _recording(sounds):
    sounds("a/talk")


def textgrid(tiers):
    text = f'File type = "ooTextFile"\nObject class = "TextGrid"\n0\n10\n<exists>\n{len(tiers)}\n'
    for name, spans in tiers.items():
        text += f'"IntervalTier"\n"{name}"\n0\n10\n{len(spans)}\n'
        text += "".join(f'{start}\n{end}\n"{label}"\n' for start, end, label in spans)
    return text


@pytest.mark.parametrize(
    ("tiers", "expected", "skipped"),
    [
        ({"Ann": [(0, 1, ""), *ANN], "GE": BOB, "notes": [(7, 8, "door")], "Cy": []}, {"Ann": ANN, "GE": BOB}, 0),
        (
            {"Ann - translation": GLOSS, "Ann - utterances": ANN, "tx@Bob": BOB, "ft@Bob": BOB},
            {"Ann": ANN, "Bob": BOB},
            0,
        ),
        ({"Ann": ANN, "Kiingereza": GLOSS, "Bob": BOB}, {"Ann": ANN, "Bob": BOB}, 1),
        ({"Kiingereza": GLOSS, "transcription": ANN}, {"a": ANN}, 1),
        ({"words": [(1, 1.5, "Habari"), (1.5, 2, "yako")], "sentence": ANN}, {"a": ANN}, 0),
        ({"items": [(1, 2, "001"), (5, 6, "002")], "Ann": ANN}, {"Ann": ANN}, 0),
        ({"Speaker 1": ANN, "Speaker 2": [(1.2, 1.6, "mm")]}, {"Speaker 1": ANN, "Speaker 2": [(1.2, 1.6, "mm")]}, 0),
    ],
)
def test_a_textgrid_has_a_tier_for_each_speaker(write, read, tiers, expected, skipped):
    write("a/talk.TextGrid", textgrid(tiers))
    texts, problems = read()
    assert {speaker: spans for (_, speaker), spans in texts.items()} == expected
    assert problems == [("skipped tier", "talk.TextGrid", None)] * skipped


def test_a_textgrid_with_phones_is_an_alignment_and_a_transcript_only_for_want_of_another(write, read, tmp_path):
    write("a/talk.TextGrid", textgrid({"words": [(1, 1.5, "so"), (1.5, 2, "it")], "phones": [(1, 1.2, "s")]}))
    assert transcript_format(tmp_path, tmp_path) is None
    assert read() == ({("talk", "a"): [(0.85, 2.15, "so it")]}, [])
    write("a/talk.lab", "So it is")
    assert read() == ({("talk", "a"): "So it is"}, [])


def test_speakers_of_a_stereo_file_get_the_channel_on_which_they_are_loud(write, tmp_path):
    samples = np.zeros((10_000, 2))
    samples[1000:2000, 1] = samples[2000:5000, 0] = 0.5
    write_wav(tmp_path / "a/talk.wav", samples, 1000)
    write("a/talk.TextGrid", textgrid({"Ann": ANN, "Bob": BOB}))
    assert [each.recording.channel for each in read_transcripts(tmp_path)[0]] == [1, 0]


def eaf(media, *tiers):
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{n}" TIME_VALUE="{n}000"/>' for n in range(10))
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<ANNOTATION_DOCUMENT><HEADER>{media}</HEADER>'
        f'<TIME_ORDER>{slots}<TIME_SLOT TIME_SLOT_ID="t?"/></TIME_ORDER>{"".join(tiers)}'
        '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="coded" CONTROLLED_VOCABULARY_REF="v"/></ANNOTATION_DOCUMENT>'
    )


def tier(name, annotations, attributes=""):
    """An annotation is `(start, end, text)`, or `(the id that it refers to, text)`. Its own id is NAME0 and so on."""
    content = ""
    for number, (*place, text) in enumerate(annotations):
        tag = "ALIGNABLE_ANNOTATION" if len(place) == 2 else "REF_ANNOTATION"
        links = ('TIME_SLOT_REF1="t{}" TIME_SLOT_REF2="t{}"' if len(place) == 2 else 'ANNOTATION_REF="{}"').format(
            *place
        )
        value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
        content += f'<ANNOTATION><{tag} ANNOTATION_ID="{name}{number}" {links}>{value}</{tag}></ANNOTATION>'
    return f'<TIER TIER_ID="{name}" {attributes}>{content}</TIER>'


def test_elan_finds_the_text_among_dependent_tiers(write, read):
    content = eaf(
        "",
        tier("ref@A", [(1, 2, "story.001"), (5, 6, "story.002")], 'PARTICIPANT="Ann"'),
        tier("ft@A", [("ref@A0", "How are you")], 'PARENT_REF="ref@A"'),
        tier("tx@A", [("ref@A0", "Habari"), ("ref@A0", "yako"), ("ref@A1", "Sawa")], 'PARENT_REF="ref@A"'),
        tier("mb@A", [("tx@A0", "habari")], 'PARENT_REF="tx@A"'),
        tier("Bob", [(2, "?", "Nzuri"), ("?", 5, "sana"), ("?", "?", "lost")]),
        tier("Kiingereza", [("Bob0", "Very well")], 'PARENT_REF="Bob"'),
        tier("hands", [(7, 8, "wave")], 'LINGUISTIC_TYPE_REF="coded"'),
    )
    write("a/talk.eaf", content)
    assert read() == ({("talk", "Ann"): ANN, ("talk", "Bob"): BOB}, [("skipped line", "talk.eaf", None)])


def test_elan_follows_its_link_to_the_audio_and_its_offset(sounds, write, read):
    sounds("b/day one")
    media = '<MEDIA_DESCRIPTOR MEDIA_URL="file:///C:/x/film.mp4" MIME_TYPE="video/mp4"/>'
    media += '<MEDIA_DESCRIPTOR MEDIA_URL="file:///C:/x/day%20one.wav" MIME_TYPE="audio/x-wav" TIME_ORIGIN="1500"/>'
    write("b/session.eaf", eaf(media, tier("default", BOB)))
    assert read("b") == ({("day one", "b"): [(3.5, 6.5, "Nzuri sana")]}, [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (eaf("", tier("Bob", BOB))[:-5], "not well formed"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><ANNOTATION_DOCUMENT>&b;</ANNOTATION_DOCUMENT>', "entities"),
        (eaf("", tier("notes", BOB)), "No tier"),
    ],
)
def test_an_elan_file_that_cannot_be_used_says_why(write, tmp_path, content, cause):
    write("a/talk.eaf", content)
    assert cause in read_transcripts(tmp_path)[1][0].cause


def test_subrip_loses_its_markup_and_a_broken_cue_but_keeps_a_number_that_was_said(write, read):
    write(
        "a/talk.srt",
        "1\r\n00:00:01,000 --> 00:00:02,500 X1:40\r\n{\\an8}<i>It was in</i>\r\n1984\r\n\r\n"
        "2\r\n00:00:03,000 --> 00:00:0x\r\nLost\r\n\r\n"
        '3\r\n00:00:04,000 --> 00:00:05,000\r\n- <font color="red">Yes</font> <laugh>\r\n\r\n'
        "4\r\n00:00:09,000 --> 00:00:10,300\r\nEnd\r\n\r\n5\r\n00:00:11,000 --> 00:00:12,000\r\nCredits\r\n",
    )
    assert read() == (
        {("talk", "a"): [(1, 2.5, "It was in 1984"), (4, 5, "Yes <laugh>"), (9, 10, "End")]},
        [("skipped line", "talk.srt", 7), ("transcript longer than audio", "talk.srt", 19)],
    )


def test_webvtt_has_voices_tags_and_cues_that_overlap(write, read):
    write(
        "a/talk.vtt",
        "WEBVTT - a talk\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nNOTE not\nsaid\n\nintro\n"
        "00:01.000 --> 00:03.000 align:start\n<v.loud Ann Lee>Salt &amp; <00:02.000><c.x>pepper</c></v>\n<v Bob>Yes\n\n"
        "00:02.000 --> 00:04.000\n<v Ann Lee><ruby>漢<rt>kan</rt></ruby>\n\n"
        "00:02.900 --> 00:05.000\n<v Bob>please\n",
    )
    assert read() == (
        {("talk", "Ann Lee"): [(1, 4, "Salt & pepper\n漢")], ("talk", "Bob"): [(1, 3, "Yes"), (3, 5, "please")]},
        [("overlapping utterances", "talk.vtt", 15)],
    )


def cues(*texts):
    return "WEBVTT\n\n" + "".join(f"00:0{n}.000 --> 00:0{n + 1}.000\n{text}\n\n" for n, text in enumerate(texts))


def test_names_before_most_cues_are_speakers(write, read):
    write("a/talk.vtt", cues("Ann Lee: one", "two", "[S_01]: three"))
    assert read()[0] == {("talk", "Ann Lee"): [(0, 1, "one"), (1, 2, "two")], ("talk", "S_01"): [(2, 3, "three")]}
    write("a/talk.vtt", cues("Listen: one", "two", "two"))
    assert read()[0] == {("talk", "a"): [(0, 1, "Listen: one"), (1, 2, "two"), (2, 3, "two")]}


def test_rolling_captions_give_each_line_once(write, read):
    write("a/talk.vtt", cues(" \none", "one\n ", "one\ntwo", "two\n ", "two\nthree"))
    assert read() == ({("talk", "a"): [(0, 1, "one"), (2, 3, "two"), (4, 5, "three")]}, [])


@pytest.mark.parametrize("linked", ["talk", "before renaming"])
def test_elan_takes_the_origin_of_the_very_file_that_is_used(write, read, linked):
    media = f'<MEDIA_DESCRIPTOR MEDIA_URL="file:///{linked}.mp3" MIME_TYPE="audio/mpeg" TIME_ORIGIN="3000"/>'
    media += f'<MEDIA_DESCRIPTOR MEDIA_URL="file:///{linked}.wav" MIME_TYPE="audio/x-wav" TIME_ORIGIN="1500"/>'
    write("a/talk.eaf", eaf(media, tier("Bob", BOB)))
    assert list(read()[0].values()) == [[(3.5, 6.5, "Nzuri sana")]]


def test_elan_orders_a_subdivision_by_what_each_part_follows(write, read):
    words = tier("tx", [("ref0", "yako"), ("ref0", "Habari")], 'PARENT_REF="ref"')
    words = words.replace('ANNOTATION_ID="tx0"', 'ANNOTATION_ID="tx0" PREVIOUS_ANNOTATION="tx1"')
    write("a/talk.eaf", eaf("", tier("ref", [(1, 2, "story.001")]), words))
    assert list(read()[0].values()) == [[(1, 2, "Habari yako")]]


HIGHLIGHTED = ["{b}it{/b} is", "it is", "it <u>is</u>"]
WHISPERED = {
    "talk.srt": "".join(
        f"{n}\r\n00:00:0{n},000 --> 00:00:0{n + 1},000\r\n{text}\r\n\r\n" for n, text in enumerate(HIGHLIGHTED, 1)
    ),
    "talk.tsv": "start\tend\ttext\r\n1000\t4000\tit is\r\n",
    "talk.json": '{"text": "%s", "segments": [{"start": 1, "end": 4, "text": " it is"}]}' % ("la " * 1000),
    "talk.wav.json": '{"systeminfo": "", "transcription": [{"offsets": {"from": 1000, "to": 4000}, "text": "it is"}]}',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", WHISPERED)
def test_each_of_whispers_outputs_gives_the_sentence_once_and_check_knows_it(cli, write, read, name, encoding):
    path = write(f"a/{name}", WHISPERED[name].encode(encoding))
    assert read() == ({("talk", "a"): [(1, 4, "it is")]}, [])
    assert [(row["words"], row["problems"]) for row in cli("check", path, "--format", "json").rows] == [(2, 0)]
