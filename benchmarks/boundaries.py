"""The aligner's distance from boundaries that people placed, by the corpora's own script, beside MFA's."""

import subprocess
import sys
from pathlib import Path

from benchmarks.aligning import LEXITUNER, emptied, run, trained_by_mfa
from benchmarks.corpus import DEFAULT_CORPUS, parser


def main() -> None:
    options = parser(__doc__)
    options.set_defaults(corpus=DEFAULT_CORPUS.with_name("timit"))
    options.add_argument("--aligner", type=Path, help="also align with this file of `lexituner export-aligner`")
    options.add_argument("--mfa", metavar="COMMAND", help="what runs MFA, such as 'conda run -n mfa mfa'")
    given = options.parse_args()
    corpus, folder = given.corpus, emptied(given.work.resolve() / "boundaries")
    lexicon = corpus / "lexicon.dict"

    def report(title: str, cost: str, out: Path) -> None:
        print(f"{title:10}{cost}", flush=True)
        subprocess.run([sys.executable, corpus.with_name("boundaries"), corpus, out], check=True)

    ways = {"trained": ["trained"]}
    if given.aligner:
        ways |= {"kept": [given.aligner], "adapted": [given.aligner, "--adapt-aligner"]}
    for title, way in ways.items():
        command = [*LEXITUNER, "align", corpus / "audio", lexicon, folder / title, "--aligner", *way]
        report(title, run(folder / "align.log", *command), folder / title)
    if given.mfa:
        report("MFA", trained_by_mfa(given.mfa, corpus, lexicon, folder), folder / "by-mfa")


if __name__ == "__main__":
    main()
