"""A small dictionary with homographs, in each format that has senses."""

import json

_ARTICLES = [
    ("bank", "baŋk", "n", "edge of a river", "from Rosa"),
    ("bank", "baŋk", "v", "to tilt", ""),
    ("mashi", "maʃi", "n", "fire", ""),
    ("nika", "", "n", "fish", ""),
    ("shamu", "ʃamu", "n", "water", ""),
]
_TERMS = "http://cldf.clld.org/v1.0/terms.rdf#"


def _lift_entry(number, word, said, kind, gloss, note):
    lines = [
        f'<entry id="{word}_{number}" guid="g{number}" dateModified="2020-01-01T00:00:00Z">',
        f'<lexical-unit><form lang="qaa"><text>{word}</text></form></lexical-unit>',
        f'<pronunciation><form lang="qaa-fonipa"><text>{said}</text></form></pronunciation>' * bool(said),
        f'<note><form lang="en"><text>{note}</text></form></note>' * bool(note),
        f'<sense><grammatical-info value="{kind}"/><gloss lang="en"><text>{gloss}</text></gloss></sense>',
        "</entry>\n",
    ]
    return "\n".join(filter(None, lines))


def _table(header, row):
    return header + "\n" + "".join(row.format(n, *each) + "\n" for n, each in enumerate(_ARTICLES, 1))


_CLDF_METADATA = {
    "dc:conformsTo": f"{_TERMS}Dictionary",
    "tables": [
        {
            "url": "words.csv",
            "dc:conformsTo": f"{_TERMS}EntryTable",
            "tableSchema": {"columns": [{"name": "Lemma", "propertyUrl": f"{_TERMS}headword"}]},
        },
        {"url": "senses.csv", "dc:conformsTo": f"{_TERMS}SenseTable"},
    ],
}
DICTIONARIES = {
    "toolbox": {
        "a.db": "\\_sh v3.0  400  MDF 4.0\n" + _table("", "\\lx {1}\n\\ph {2}\n\\ps {3}\n\\ge {4}\n\\nt {5}\n")[:-1]
    },
    "lift": {
        "a.lift": f'<lift version="0.13">\n{"".join(_lift_entry(n, *e) for n, e in enumerate(_ARTICLES, 1))}</lift>\n'
    },
    "cldf": {
        "cldf-metadata.json": json.dumps(_CLDF_METADATA),
        "words.csv": _table("ID,Language_ID,Lemma,Phonetic_Form,Part_Of_Speech,Comment", "e{0},x,{1},{2},{3},{5}"),
        "senses.csv": _table("ID,Description,Entry_ID", "s{0},{4},e{0}"),
    },
    "cldf word list": {
        "forms.csv": "ID,Language_ID,Parameter_ID,Form,Segments,Part_Of_Speech,Comment\n"
        + "".join(f"f{n},x,{e[3]},{e[0]},{' '.join(e[1])},{e[2]},{e[4]}\n" for n, e in enumerate(_ARTICLES))
    },
    "sheet": {"a.csv": _table("Word;IPA;POS;Gloss;Notes", "{1};{2};{3};{4};{5}")},
}
"""The first file of each is the one to name."""


def dictionary_project(folder, kind):
    from lexituner.project.project import Project

    folder.mkdir(exist_ok=True)
    for name, text in DICTIONARIES[kind].items():
        (folder / name).write_bytes(text.encode())
    return Project.create(folder / "project", lexicon=folder / next(iter(DICTIONARIES[kind])))
