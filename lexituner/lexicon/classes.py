"""Classes of phones for a search: consonants and vowels, manners and places, features, and the user's own."""

from collections.abc import Mapping

from lexituner.errors import LexiTunerError
from lexituner.lexicon import chart
from lexituner.lexicon.features import having
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.speech_rules import CONSONANT, VOWEL, classes_of

_FEATURES = {
    "voiced": "voi",
    "sonorant": "son",
    "continuant": "cont",
    "strident": "strid",
    "aspirated": "sg",
    "glottalised": "cg",
    "labial": "lab",
    "coronal": "cor",
    "high": "hi",
    "low": "lo",
    "back": "back",
    "round": "round",
    "tense": "tense",
    "long": "long",
}
_OPPOSITES = {"voiceless": "voiced", "obstruent": "sonorant", "front": "back", "short": "long", "oral": "nasal"}


class PhoneClasses:
    """`own` has the user's classes by name, each with its phones parted by spaces."""

    def __init__(self, phone_set: PhoneSet, own: Mapping[str, str]) -> None:
        sounds, cells = phone_set.sounds, chart.cells(phone_set.sounds)
        kinds = classes_of(tuple(sounds))
        known = {"consonant": set(kinds[CONSONANT]), "vowel": set(kinds[VOWEL])}
        cells = {sound: cell for sound, cell in cells.items() if sound not in known["vowel"]}
        known |= {name: {s for s, cell in cells.items() if name in cell} for name in chart.manners() + chart.places()}
        known |= {name: having(sounds, feature) for name, feature in _FEATURES.items()}
        known["nasal"] |= having(sounds, "nas") & known["vowel"]
        self._all = known["consonant"] | known["vowel"]
        known |= {name: self._all - known[other] for name, other in _OPPOSITES.items()}
        for name in ("high", "low", "back", "front", "tense"):
            known[name] &= known["vowel"]
        known |= {"c": known["consonant"], "v": known["vowel"], "stop": known["plosive"]}
        self._known = known | {
            name.lower(): set(map(phone_set.current, phones.split())) for name, phones in own.items()
        }
        self._phone_set = phone_set

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._known

    def symbols(self, text: str) -> set[str]:
        """Those in all of some classes, such as `voiced,fricative` or `vowel,-round`."""
        found = set(self._phone_set.symbols)
        for part in text.split(","):
            if (name := part.lstrip("+-−").lower()) not in self._known:
                raise LexiTunerError(f"There is no class {part!r}.", f"There are: {', '.join(sorted(self._known))}.")
            views = {symbol: {symbol, self._phone_set.sound(symbol)} for symbol in found}
            inside = {symbol for symbol, view in views.items() if view & self._known[name]}
            found = found - inside if part.startswith(("-", "−")) else inside
        return found
