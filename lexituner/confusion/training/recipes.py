"""The kinds of confusion model, by the names under which a project chooses one."""

from dataclasses import dataclass
from typing import Any

from lexituner.confusion.from_features import feature_model
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.observations import Observations
from lexituner.confusion.training.blend import train_blend
from lexituner.confusion.training.discriminative import refine
from lexituner.confusion.training.fosler_lussier import CONTEXT_WEIGHTS, train_mappings
from lexituner.confusion.training.levit import train_levit
from lexituner.confusion.training.torre import train_torre
from lexituner.errors import LexiTunerError
from lexituner.progress import Progress

MODELS = {
    "blend": "A learnt matrix blended with phonetic features",
    "features": "Phonetic features alone; nothing is learnt",
    "fosler-lussier": "Phone-to-phones mappings (Fosler-Lussier et al.)",
    "torre": "An iterated matrix with insertion points (Torre et al.)",
    "levit": "Mappings in context, by EM (Levit et al.)",
}


@dataclass(frozen=True)
class Recipe:
    """How a model is trained. `name` is a key of MODELS, and the other fields are options of fosler-lussier."""

    name: str = "blend"
    errors_only: bool = False
    min_count: int = 1
    context: str = "none"
    discriminative: bool = False

    def __post_init__(self) -> None:
        if self.name not in MODELS:
            raise LexiTunerError(f"There is no confusion model {self.name!r}.", f"Choose from: {', '.join(MODELS)}.")
        if self.context not in CONTEXT_WEIGHTS:
            raise LexiTunerError(
                f"There is no context {self.context!r}.", f"Choose from: {', '.join(CONTEXT_WEIGHTS)}."
            )
        if self.name != "fosler-lussier" and str(self) != self.name:
            raise LexiTunerError(f"The model {self.name} has no options.", "Leave them out, or choose fosler-lussier.")

    @classmethod
    def parse(cls, text: str | None) -> "Recipe":
        """Read what `str` gives, such as `fosler-lussier errors-only min-count=2`. No text gives the default."""
        name, *options = (text or "").split() or [cls.name]
        values: dict[str, Any] = {}
        for option in options:
            match option.split("="):
                case ["errors-only" | "discriminative" as flag]:
                    values[flag.replace("-", "_")] = True
                case ["min-count", count] if count.isdecimal() and len(count) < 10:
                    values["min_count"] = int(count)
                case ["context", context]:
                    values["context"] = context
                case _:
                    remedy = "It takes errors-only, min-count=N, context=only, context=combined and discriminative."
                    raise LexiTunerError(f"The confusion model has no option {option!r}.", remedy)
        return cls(name, **values)

    def __str__(self) -> str:
        options = {
            "errors-only": self.errors_only,
            f"min-count={self.min_count}": self.min_count != 1,
            f"context={self.context}": self.context != "none",
            "discriminative": self.discriminative,
        }
        return " ".join([self.name, *(option for option, is_set in options.items() if is_set)])

    def train(self, observations: Observations, index: LexiconIndex, progress: Progress) -> ConfusionModel:
        """With no observations, this gives the model from features. `index` has the competitors for
        `discriminative`.
        """
        prior = feature_model(index.phonemes.names)
        used = observations.errors() if self.errors_only else observations
        if self.name == "features" or not len(used):
            return prior
        if self.name == "torre":
            return train_torre(used.spoken, used.heard, prior, progress)
        if self.name == "fosler-lussier":
            model = train_mappings(used.spoken, used.heard, prior, min_count=self.min_count, context=self.context)
            return refine(model, used, index, progress) if self.discriminative else model
        if self.name == "levit":
            return train_levit(used.spoken, used.heard, prior, progress)
        return train_blend(used.spoken, used.heard, prior, index.phonemes, progress)
