"""The spelling table, related words, confusions and vocabularies. Other batches have their pages' commands."""

from typing import TYPE_CHECKING, cast

from lexituner.gui.command import Command, add_to_menu
from lexituner.gui.page import REVIEW, Context, Place
from lexituner.gui.write_queue import Write

if TYPE_CHECKING:
    from lexituner.gui.confusion.page import ConfusionsPage


def _fix_related(context: Context) -> None:
    def begin() -> None:
        if context.session.last_fix:
            context.navigation.open("related")
        else:
            context.session.notify("Accept a fix first. It is then offered for the word's inflections and compounds.")

    context.session.writes.when_written(begin)


def _confusions(context: Context, view: str | None = None) -> "ConfusionsPage":
    return cast("ConfusionsPage", context.navigation.open("confusions", Place(view=view)))


def _view(name: str, text: str, key: str) -> Command:
    return Command(f"tools.{name}", text, lambda context: _confusions(context, name), keys=(key,))


def _design_vocabulary(context: Context) -> None:
    from lexituner.gui.confusion.vocabulary import VocabularyDialog

    # The review is never closed, so the dialog keeps its words while the project is open.
    home = context.navigation.page(REVIEW)
    dialog = home.findChild(VocabularyDialog) or VocabularyDialog(home, context.session)
    dialog.show()
    dialog.activateWindow()


def _edit_spelling(context: Context) -> None:
    """A project that has no table is given one, in its folder."""
    from lexituner.gui.forms.spelling_table import SpellingDialog

    session, page = context.session, context.navigation.current
    path = session.project.settings.spelling or session.project.folder / "spelling.tsv"
    spoken = session.corpus.word_counts() if session.corpus else dict.fromkeys(session.lexicon.headwords(), 1)
    words = {
        word: count for word, count in spoken.items() if not any(map(str.isdigit, word)) or word in session.lexicon
    }

    def follow() -> None:
        write = Write(lambda project: project.update_settings(spelling=path), lambda _: session.analyse(afresh=True))
        session.writes.put(write)

    if dialog := SpellingDialog.opened(page, path, words):
        dialog.accepted.connect(follow)


add_to_menu("Edit", Command("edit.spelling", "Spelling ta&ble…", _edit_spelling, keys=("Ctrl+Shift+B",)), order=25)
add_to_menu("Tools", Command("tools.related", "Fix &related words…", _fix_related, keys=("G",)), order=20)
add_to_menu(
    "Tools",
    _view("phones", "Phone &confusions", "Ctrl+Shift+C"),
    _view("mappings", "&Mappings in context", "Ctrl+Shift+M"),
    _view("pairs", "Confusable &words", "Ctrl+Shift+W"),
    Command("tools.model", "Choose the confusion m&odel…", lambda context: _confusions(context).choose_model()),
    Command("tools.transducers", "E&xport transducers for OpenFst…", lambda context: _confusions(context).ask_export()),
    Command("tools.vocabulary", "Design a &vocabulary…", _design_vocabulary, keys=("Ctrl+Shift+V",)),
    order=30,
)
