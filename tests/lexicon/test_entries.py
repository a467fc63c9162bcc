from hypothesis import given
from hypothesis import strategies as some
from hypothesis import strategies as st

from lexituner.lexicon.entries import Entry, Lexicon, OverlaidLexicon, fold, fold_all

SIGNS = "aÉΣς’ \t\n\u0301"
TEXT = some.text(SIGNS, min_size=1, max_size=3)
ENTRIES = some.builds(Entry, TEXT, some.lists(TEXT, min_size=1).map(tuple), some.none() | some.floats(0, 1))


@given(some.lists(ENTRIES, min_size=1))
def test_a_lexicon_is_packed_whole_or_not_at_all(entries):
    lexicon = Lexicon(entries)
    is_plain = not any("\n" in word or any(map(str.isspace, "".join(phones))) for word, phones, _ in entries)
    assert (lexicon.packed() is not None) == is_plain
    if is_plain:
        assert list(Lexicon.unpacked(lexicon.packed())) == list(lexicon)


@given(some.lists(ENTRIES))
def test_a_listing_has_each_entry_in_its_place(entries):
    lexicon = Lexicon(entries)
    listing = (Lexicon.unpacked(packed) if (packed := lexicon.packed()) else lexicon).listing()
    assert [listing[place] for place in range(len(listing))] == list(listing) == list(lexicon)


def test_editing_a_copy_of_an_unpacked_lexicon_leaves_the_original_alone():
    entries = [Entry("a", ("AH",), 0.25), Entry("a", ("EY",)), Entry("new york", ("N", "Y"))]
    original = Lexicon.unpacked(Lexicon(entries).packed())
    copy = original.copy()
    copy.set_entries("a", copy.entries("a")[1:])
    assert (list(original), list(copy)) == (entries, entries[1:])


@given(some.lists(some.text(SIGNS)))
def test_folding_many_words_is_folding_each(words):
    assert fold_all(words) == list(map(fold, words))


@given(st.dictionaries(st.sampled_from(["cat", "Cat", "dog", "new", "New"]), st.sampled_from(["", "A", "B"])))
def test_an_overlay_is_the_same_as_an_edited_copy(edits):
    base = Lexicon(Entry(word, ("A",)) for word in ("cat", "dog", "eel"))
    replaced = {word: tuple(Entry(word, (phone,)) for phone in phones) for word, phones in edits.items()}
    overlaid, copy = OverlaidLexicon(base, replaced), base.copy()
    for word, entries in replaced.items():
        copy.set_entries(word, entries)
    assert (list(overlaid), len(overlaid)) == (list(copy), len(copy))
    for word in ("cat", "CAT", "Cat", "Dog", "NEW", "eel"):
        assert (overlaid.find(word), word in overlaid, overlaid.entries(word)) == (
            copy.find(word),
            word in copy,
            copy.entries(word),
        )
    assert len(base) == 3
