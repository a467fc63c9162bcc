"""Respelling the entry under review, giving it a homograph, and saying which homograph an instance is."""

from PySide6.QtWidgets import QCheckBox, QFormLayout

from lexituner.gui.review.page import ReviewPage
from lexituner.gui.widgets.controls import choice, field, label
from lexituner.gui.widgets.dialogs import Dialog
from lexituner.lexicon.senses import described
from lexituner.project.project import Project


def ask_spelling(page: ReviewPage) -> None:
    session, word, sense = page.session, page.focus.word, page.focus.sense
    if not session.lexicon.listed(word):
        session.notify("Choose an entry of the lexicon first.")
        return
    dialog, senses = Dialog(page, "Respell the headword", "&Respell"), session.state.edits.senses(word)
    spelling = field("Spelling", "", lambda: dialog.agree.setEnabled(spelling.text().strip() not in ("", word)))
    spelling.setText(word)
    spelling.selectAll()
    whole, transcripts = QCheckBox("Its &homographs too"), QCheckBox("In the &transcripts too, to keep its instances")
    transcripts.setChecked(True)
    whole.setChecked(len(senses) < 2)
    transcripts.setEnabled(whole.isChecked())
    whole.toggled.connect(transcripts.setEnabled)
    dialog.fill(label(f"{word} {described(sense, senses)}", wrap=True), spelling, whole, transcripts)
    whole.setVisible(len(senses) > 1)
    transcripts.setVisible(session.corpus is not None)

    def respell() -> None:
        new, meant, follow = spelling.text().strip(), None if whole.isChecked() else sense, transcripts.isChecked()
        session.amend(
            lambda project: project.respell(word, new, sense=meant, transcripts=follow),
            lambda: page.show_sense(new, sense),
        )

    dialog.accepted.connect(respell)
    dialog.open()
    spelling.setFocus()


def ask_homograph(page: ReviewPage) -> None:
    session, word, phones = page.session, page.focus.word, page.focus.phones or ()
    if not word:
        session.notify("Choose a word first.")
        return
    dialog, form, said = Dialog(page, "Add a homograph", "&Add"), QFormLayout(), " ".join(phones)
    gloss = field("Gloss", "What it means", lambda: dialog.agree.setEnabled(bool(gloss.text().strip())))
    kind = field("Part of speech", "Optional", lambda: None)
    ways = {"same": f"{said}, like this entry", "split": f"{said}, which this entry gives up"} if phones else {}
    way = choice("Pronunciation", ways | {"none": "None yet"}, lambda: None)
    for title, control in (("&Gloss", gloss), ("Part of &speech", kind), ("&Pronunciation", way)):
        form.addRow(title, control)
    dialog.fill(label(f"A further entry that is spelt {word}", wrap=True), form)
    dialog.agree.setEnabled(False)

    def add() -> None:
        meaning, chosen = (gloss.text(), kind.text()), way.currentData()

        def work(project: Project) -> None:
            project.add_homograph(word, *meaning, phones=() if chosen == "none" else phones, split=chosen == "split")

        session.amend(work, lambda: page.show_sense(word, session.state.edits.senses(word)[-1]))

    dialog.accepted.connect(add)
    dialog.open()
    gloss.setFocus()


def pass_instance_on(page: ReviewPage) -> None:
    session, index, evidence = page.session, page.focus.instance, page.session.evidence
    senses = session.state.edits.senses(page.focus.word)
    instance = next((each for each in page.focus.word_evidence.instances if each.index == index), None)
    if instance is None or evidence is None or len(senses) < 2:
        session.notify("Choose an instance of a word that has homographs. Shift+H adds one.")
        return
    following = senses[(senses.index(instance.sense) + 1) % len(senses)] if instance.sense in senses else senses[0]
    session.amend(lambda project: project.assign(evidence.flag_for(instance.index), following))
