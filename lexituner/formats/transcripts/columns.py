"""Telling which columns of a table hold the audio, the text, the speaker and the times, and reading its rows."""

import re
from collections.abc import Iterator
from itertools import dropwhile, pairwise
from pathlib import Path
from typing import NamedTuple, TypeAlias

import regex

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.transcripts.passages import AudioNames, Passage, broken_line, seconds, without_suffix
from lexituner.formats.transcripts.translations import TRANSLATION

Row: TypeAlias = tuple[int, list[str]]
"""A line's number and its cells."""

# For each part, the headings in order of preference, in small letters and without spaces or signs.
_HEADINGS = {
    "audio": (
        r"(audio|wav|sound|recording|clip|media)?(file|path|filepath|filename)|(audio|wav|recording|clip)(id|name)?",
        r"(utt|utterance|file)?(id|name)",
    ),
    "text": (
        r"normali[sz]ed(text|transcript|transcription)?|textnormali[sz]ed",
        r"transcripts?|transcriptions?|text|sentence|orthography",
        r"utterance|prompt|words?|annotation|label|content|phrase",
    ),
    "speaker": (r"(speaker|spk|client|participant|talker|reader|voice)(id|name)?",),
    "start": (
        r"(start|begin|onset|offset(?=$)|from|tmin|xmin)(time)?(s|secs?|seconds|ms|msec|milliseconds|ssmsec|hhmmssms)?",
    ),
    "end": (r"(end|stop|to|tmax|xmax)(time)?(s|secs?|seconds|ms|msec|milliseconds|ssmsec|hhmmssms)?",),
    "duration": (r"(duration|dur|length)(s|secs?|seconds|ms|msec|milliseconds)?",),
}
_NO_SPEECH = re.compile(
    r".*(translat|gloss|note|comment|remark|phon|pronunc|descript|licen|gender|accent|locale|langu|source|date).*|ipa|sex|age"
)
_MILLISECONDS = re.compile(r".*(?<!ss)(ms|msec|milliseconds)")
_LETTER = regex.compile(r"\p{L}")
_TITLE_ROWS = 10
_SAMPLE = 500
_NAMING = "Head the columns `audio` and `text`, and any others `speaker`, `start` and `end`."


class _Columns(NamedTuple):
    """`places` has each part's column. `rows` are those under the header."""

    places: dict[str, int]
    headings: list[str]
    rows: list[Row]


def read_rows(
    rows: list[Row], path: Path, names: AudioNames, problems: list[Problem], *, delimiter: str = ""
) -> Iterator[Passage]:
    """With `delimiter`, a text in the last column may hold that sign without quotes, as in a table typed by hand."""
    rows = [(line, cells) for line, cells in rows if any(map(str.strip, cells))]
    places, headings, rows = _columns(rows, path, names, problems, is_ragged=bool(delimiter))
    width = len(headings)
    free = [place for place, name in enumerate(headings) if TRANSLATION.search(name) or name.startswith("gloss")]
    scales = {part: 1000 if _MILLISECONDS.fullmatch(headings[place]) else 1 for part, place in places.items()}
    if headings == ["start", "end", "text"] and _are_milliseconds([cells[:2] for _, cells in rows]):
        scales |= {"start": 1000, "end": 1000}
    for line, cells in rows:
        while len(cells) > width and not cells[-1].strip():
            cells = cells[:-1]
        if len(cells) > width and delimiter and places["text"] == width - 1:
            cells = [*cells[: width - 1], delimiter.join(cells[width - 1 :])]
        values = {part: cells[place].strip() if place < len(cells) else "" for part, place in places.items()}
        if _heading(values["text"][:50]) == headings[places["text"]] and [*map(_heading, cells)] == headings:
            continue  # The header again, where two tables were joined.
        if len(cells) > width:
            cause = f"The row has {len(cells)} cells, and the table has {width} columns."
            problems.append(broken_line(cause, path, line, "Mend it. Put a text that holds the delimiter in quotes."))
        elif len(cells) <= places["text"] or values.get("audio") == "":
            problems.append(broken_line("The row lacks its recording or its text.", path, line))
        else:
            try:
                said = values["text"], line, values.get("audio"), values.get("speaker") or None, _span(values, scales)
                yield Passage(*said, translation=next((cells[at].strip() for at in free if at < len(cells)), ""))
            except ValueError:
                problems.append(broken_line("The row's start or end is no time.", path, line, "Give both in seconds."))


def _are_milliseconds(spans: list[list[str]]) -> bool:
    """Whisper's table does not say so. Its times are whole numbers, and too far apart for seconds."""
    if not spans or not all(
        len(span) == 2 and all(re.fullmatch("[0-9]{1,12}", cell.strip()) for cell in span) for span in spans
    ):
        return False
    return sorted(int(end) - int(start) for start, end in spans)[len(spans) // 2] > 200


def _span(values: dict[str, str], scales: dict[str, int]) -> tuple[float, float] | None:
    last = "end" if "end" in values else "duration"
    if "start" not in values or not (values["start"] or values.get("end")):
        return None
    start, end = seconds(values["start"]), seconds(values.get(last, ""))
    if start is None or end is None:
        raise ValueError
    start, end = start / scales["start"], end / scales[last]
    return start, end if last == "end" else start + end


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def _columns(rows: list[Row], path: Path, names: AudioNames, problems: list[Problem], *, is_ragged: bool) -> _Columns:
    header = _header(rows, names)
    place = header.places.get("audio") if header else None
    named = [] if place is None else [row for row in rows if place < len(row[1]) and row[1][place] in names]
    named = named or [row for row in rows if any(cell in names for cell in row[1])]
    places, headings, rows = header or _without_header(rows, named, names, is_ragged=is_ragged)
    sample = [cells for _, cells in (named or rows)[:: len(named or rows) // _SAMPLE + 1]]
    columns = [[cells[place].strip() for cells in sample if place < len(cells)] for place in range(len(headings))]
    if named and not any(cell in names for cell in (columns[places["audio"]] if "audio" in places else ())):
        # A column of row numbers, speakers or single words may name recordings too, but a suffix leaves no doubt.
        counts = {
            place: (sum((cell in names) * (1 + (without_suffix(cell) != cell)) for cell in set(column)), -place)
            for place, column in enumerate(columns)
            if place not in {taken for part, taken in places.items() if part != "audio"}
        }
        if counts and max(counts.values())[0]:
            places["audio"] = max(counts, key=counts.__getitem__)
    free = {
        place: column
        for place, column in enumerate(columns)
        if place not in places.values() and any(column) and not _NO_SPEECH.fullmatch(headings[place])
    }
    if "text" not in places:
        _guess(places, free, path, problems)
    if "start" in places and not {"end", "duration"} & set(places):
        raise LexiTunerError("The table has a column of starts and none of ends.", _NAMING, path)
    if not {"audio", "start"} & set(places):
        raise LexiTunerError("No column has the names of the audio files.", f"Check the names. {_NAMING}", path)
    return _Columns(places, headings, rows)


def _header(rows: list[Row], names: AudioNames) -> _Columns | None:
    for index, (_, cells) in enumerate(rows[:_TITLE_ROWS]):
        headings = [_heading(cell) for cell in cells]
        places: dict[str, int] = {}
        for part, patterns in _HEADINGS.items():
            fitting = (
                place for pattern in patterns for place, name in enumerate(headings) if re.fullmatch(pattern, name)
            )
            if (place := next((place for place in fitting if place not in places.values()), None)) is not None:
                places[part] = place
        if "offset" in headings and "onset" in headings:
            places |= {"start": headings.index("onset"), "end": headings.index("offset")}
        if len(places) < 2 and any(cell in names for cell in cells):
            return None
        if places and sum(map(bool, headings)) > 1:
            return _Columns(places, headings, rows[index + 1 :])
    return None


def _without_header(rows: list[Row], named: list[Row], names: AudioNames, *, is_ragged: bool) -> _Columns:
    """A title is passed over. A header in unknown words is read as a row, and listed as one that has no audio."""

    def is_title(cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell.strip()]
        return len(filled) == 1 and filled[0] not in names and filled[0].split()[0] not in names

    rows = list(dropwhile(lambda row: is_title(row[1]), rows))
    widths = sorted(len(cells) for _, cells in named or rows if len(cells) > 1) or [0]
    return _Columns({}, [""] * (widths[0] if is_ragged else widths[len(widths) // 2]), rows)


def _guess(places: dict[str, int], free: dict[int, list[str]], path: Path, problems: list[Problem]) -> None:
    """Fill in the parts that no heading names. Unless only one column was left, the user is told what was taken."""
    texts = {
        place: column for place, column in free.items() if 2 * sum(map(_has_letters, column)) > sum(map(bool, column))
    }
    if not texts:
        raise LexiTunerError("No column holds text.", _NAMING, path)
    sizes = {place: sum(len(cell) + 3 * cell.count(" ") for cell in set(column)) for place, column in texts.items()}
    # A translation is about as long as the text, and usually comes after it.
    text = places["text"] = next(place for place in sizes if 2 * sizes[place] > max(sizes.values()))
    if len(free) == 1:
        return
    times = {place: [seconds(cell) for cell in column] for place, column in free.items()}
    for start, end in pairwise(times if "start" not in places else ()):
        pairs = list(zip(times[start], times[end], strict=False))
        ordered = sum(first is not None and last is not None and first < last for first, last in pairs)
        if end == start + 1 and ordered > 0.8 * len(pairs) and not _counts_rows(free[start]):
            places |= {"start": start, "end": end}
    for place, column in free.items():
        is_name = all(cell.count(" ") < 3 for cell in column) and (place in texts or all(map(str.isdecimal, column)))
        is_repeated = 2 * len(set(column)) <= len(column) or (place in texts and 2 * sizes[place] < sizes[text])
        if (
            place not in places.values()
            and is_name
            and is_repeated
            and (len(set(column)) < len(column) or len(column) < 5)
        ):
            places.setdefault("speaker", place)
    if places == {"start": 0, "end": 1, "text": 2} and len(free) == 3:  # Audacity's labels.
        return
    taken = ", ".join(f"{place + 1} as the {part}" for part, place in sorted(places.items(), key=lambda pair: pair[1]))
    problems.append(Problem("columns guessed", f"The columns were read so: {taken}.", _NAMING, path))


def _has_letters(cell: str) -> bool:
    return bool(_LETTER.search(cell))


def _counts_rows(column: list[str]) -> bool:
    return len(column) > 1 and all(
        one.isdecimal() and other == str(int(one[:9]) + 1) for one, other in pairwise(column)
    )
