"""The list that says which phone each column of the posteriors stands for."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from lexituner.corpus.alignment import SILENCES
from lexituner.corpus.posteriors import SILENCE
from lexituner.errors import LexiTunerError
from lexituner.formats.text import read_text

MAX_COLUMNS = 100_000
BLANK = "<blank>"
NOTHING = ""
"""The name of a column that stands for no sound, such as Kaldi's `<eps>` and `#1`."""
WORD_GAPS = frozenset(["|", " ", "<space>", "▁"])
_BLANKS = frozenset(["<blank>", "<blk>", "<b>", "<pad>", "[pad]", "<ctc>", "blank", "<ctc_blank>"])
_NOT_SOUNDS = re.compile(r"<eps>|#\d+|</?s>|<sos/eos>|<unk>|\[UNK\]")
_LIST_NAME = re.compile(r"phone|label|column|token|symbol|unit|class|vocab|state|pdf|senone|names|cols|inventory")
_LIST_SUFFIXES = ("", ".txt", ".list", ".lst", ".json", ".tsv", ".csv", ".map", ".sym", ".syms", ".int")
_STATE = re.compile(r"(.+?)(?:[_.-]s?\d|\[\d\]|_[BIES]|_[BIES]_\d|_(?:beg|mid|end))")
_HEADER = re.compile(r"(?i)phones?|phonemes?|labels?|columns?|states?|names?|symbols?|ids?|index|pdf|pdf.?id")


def column_lists(path: Path) -> Iterator[Path]:
    """Files that may name the columns of the posteriors at `path`, likeliest first."""
    folder = path if path.is_dir() else path.parent
    own = path.stem.lower()
    for place in (folder, folder.absolute().parent):
        found = []
        for file in place.iterdir():
            name, suffix = file.name.lower(), file.suffix.lower()
            is_list = suffix in (".phones", ".labels", ".columns") or suffix in (*_LIST_SUFFIXES, ".npy")
            is_named = _LIST_NAME.search(name) or (file.stem.lower() == own and suffix != ".npy")
            if is_list and is_named and not name.startswith(".") and file.is_file() and file != path:
                is_map = re.search("(state|pdf|senone|column).*(phone|map)", name)
                if suffix != ".npy" or is_list_name(file.stem):
                    found.append((not name.startswith(f"{own}."), not is_map, not name.startswith("phone"), file))
        yield from (file for *_, file in sorted(found))


def is_list_name(name: str) -> bool:
    return bool(re.fullmatch(r"_*(phones?|phonemes|labels|columns|tokens|symbols|units|classes|vocab)_*", name.lower()))


def read_columns(path: Path) -> list[str]:
    """A name to a line, all names on one line, `name id` or `id name` lines, `state phone` lines, or JSON."""
    content = read_text(path).content
    if re.match(r'\s*[\[{]\s*"', content):
        return _from_json(content, path)
    rows = [line.split() for line in content.splitlines() if line.strip() and not line.lstrip().startswith("# ")]
    for delimiter in ",;":
        if rows and all(delimiter in "".join(row) for row in rows):
            rows = [[cell.strip('" ') for cell in " ".join(row).split(delimiter) if cell] for row in rows]
    if len(rows) > 1 and all(map(_HEADER.fullmatch, rows[0])):
        del rows[0]
    if len(rows) == 1:
        return rows[0]
    if all(len(row) == 1 for row in rows):
        return [row[0] for row in rows]
    if all(len(row) >= 2 for row in rows):
        # The ways in which a line may pair column numbers with a phone: `a 0 1 2`, `a STATE 0` and `0 a`.
        for numbers, name in ((slice(1, None), 0), (slice(-1, None), 0), (slice(1), 1)):
            pairs = [(id, row[name]) for row in rows for id in row[numbers]]
            if all(id.isdecimal() and len(id) < 10 for id, _ in pairs) and len(dict(pairs)) == len(pairs):
                return _by_id({int(id): phone for id, phone in pairs}, path)
        if all(len(row) == 2 for row in rows):
            return [row[not all(other[1].isdecimal() for other in rows[:20])] for row in rows]
    raise _not_a_list(path)


def _from_json(content: str, path: Path) -> list[str]:
    try:
        names = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise _not_a_list(path) from error
    if isinstance(names, dict):
        names = next((value for key, value in names.items() if is_list_name(key) or key == "id2label"), names)
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return names
    if isinstance(names, dict) and all(isinstance(id, int) and id >= 0 for id in names.values()):
        return _by_id({id: name for name, id in names.items()}, path)
    if isinstance(names, dict) and all(id.isdecimal() and len(id) < 10 for id in names):
        return _by_id({int(id): str(name) for id, name in names.items()}, path)
    raise _not_a_list(path)


def _by_id(names: dict[int, str], path: Path) -> list[str]:
    if not names or max(names) >= MAX_COLUMNS:
        raise _not_a_list(path)
    return [names.get(id, NOTHING) for id in range(max(names) + 1)]


def _not_a_list(path: Path) -> LexiTunerError:
    remedy = f"Write one phone to a line, in the order of the columns, or `phone number`; at most {MAX_COLUMNS:,}."
    return LexiTunerError("This is not a list of the posteriors' columns.", remedy, path)


def fit_to_width(names: list[str], width: int) -> list[str] | None:
    """A symbol table may list `<eps>` and disambiguation symbols, for which a matrix has no column."""
    end = len(names)
    while end > width and _NOT_SOUNDS.fullmatch(names[end - 1]):
        end -= 1
    sounds = [name for name in names if name != NOTHING and not re.fullmatch(r"<eps>|#\d+", name)]
    return sounds if len(sounds) == width else names[:end] if end == width else None


def phones_of(names: list[str]) -> list[str]:
    """Each column's phone: without its state or position, NOTHING if it is no sound, and BLANK for CTC's blank."""
    sounds = [name for name in names if name not in SILENCES and not _NOT_SOUNDS.fullmatch(name)]
    marked = sum(1 for name in sounds if _STATE.fullmatch(name))
    has_silence = any(name in SILENCES - {"", "<eps>"} or name.lower().startswith(("sil", "[sil")) for name in names)

    def phone(name: str) -> str:
        if name.lower() in _BLANKS:
            return BLANK
        if name in ("|", "[SIL]") or (name == "<eps>" and not has_silence and SILENCE not in names):
            return SILENCE
        if _NOT_SOUNDS.fullmatch(name):
            return NOTHING
        state = _STATE.fullmatch(name) if 4 * marked > 3 * len(sounds) else None
        return state[1] if state else name

    return [phone(name) for name in names]
