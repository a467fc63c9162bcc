"""Time reading lexicons and TextGrids, beside merely splitting the lines and beside praatio.

Run as `python -m benchmarks.format_speed [--copies 8]`; eight copies of CMUdict make a million entries.
"""

from functools import partial
from pathlib import Path

import pocketsphinx
from praatio import textgrid

from benchmarks.corpus import parser
from benchmarks.project_speed import compare
from lexituner.formats.alignments import alignment_files, read_alignments
from lexituner.formats.files import write_atomically
from lexituner.formats.lexicons import FORMATS, read_lexicon
from lexituner.lexicon.entries import Entry, Lexicon


def split_lines(path: Path) -> list[list[str]]:
    return [line.split() for line in path.read_text("utf-8").splitlines()]


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--copies", type=int, default=1)
    options = arguments.parse_args()
    cmudict = read_lexicon(Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")))
    entries = [
        Entry("q" * copy + word, phones) for copy in range(options.copies) for word, phones, _ in cmudict.lexicon
    ]
    print(f"{len(entries):,} entries; medians of three")
    for name, format in FORMATS.items():
        path = options.work / "formats" / f"{name}{format.suffix}"
        write_atomically(path, cmudict.render(Lexicon(entries), name)[0])
        compare(f"read {name}", partial(read_lexicon, path), "split its lines", partial(split_lines, path), 3)
    folder = options.corpus / "alignments"
    grids = alignment_files(folder)

    def with_praatio() -> list[object]:
        return [textgrid.openTextgrid(str(path), includeEmptyIntervals=False) for path in grids]

    compare(f"read {len(grids):,} TextGrids", partial(read_alignments, folder), "praatio", with_praatio, 3)


if __name__ == "__main__":
    main()
