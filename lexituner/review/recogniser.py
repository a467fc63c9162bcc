"""Looking into the recogniser from which a project's confusions are learnt."""

from functools import cached_property

from lexituner.analysis.snapshot import Snapshot
from lexituner.analysis.steps.confusion.confusions import recipe_of
from lexituner.analysis.steps.confusion.observations import ObservationsStep
from lexituner.confusion.correction import correct
from lexituner.confusion.counts import ConfusionCounts
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.observations import Observations
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.levit import train_levit
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Phones
from lexituner.progress import Progress
from lexituner.wording import counted

NOTHING_LEARNT = "There is no recognised speech to learn confusions from."


class Recogniser:
    """What is known of the recogniser behind a project: its phone loop, or the one that made the user's transcripts."""

    def __init__(self, snapshot: Snapshot, progress: Progress) -> None:
        self.phonemes, self.recipe = Phonemes(snapshot.phone_set), recipe_of(snapshot.inputs)
        self.observations = snapshot.models.runner.get(ObservationsStep, progress)
        self._transcripts = snapshot.settings.confusion_transcripts

    @property
    def summary(self) -> str:
        if not self.observations or self.recipe.name == "features":
            return "The model comes from phonetic features alone."
        if self.observations.instances[0] < 0 and self._transcripts:
            source = f"{counted(len(self.observations), 'pair')} in {self._transcripts.name}"
        else:
            source = f"phone-loop decoding of {counted(len(self.observations), 'instance')}"
        return f"The model '{self.recipe}' is learnt from {source}."

    @cached_property
    def distortion(self) -> ConfusionModel:
        return self._train(self._observed)

    @cached_property
    def correction(self) -> ConfusionModel:
        return self._train(self._observed.reversed())

    @cached_property
    def distortions(self) -> ConfusionCounts:
        """From spoken phones to recognised ones."""
        return ConfusionCounts(self.distortion, self._observed, self.phonemes)

    @cached_property
    def corrections(self) -> ConfusionCounts:
        """From recognised phones to spoken ones."""
        return ConfusionCounts(self.correction, self._observed.reversed(), self.phonemes)

    def correct(self, recognised: list[Phones]) -> list[Phones]:
        return [self.phonemes.decode(string) for string in correct(self.correction, self.phonemes.pack(recognised))]

    @property
    def _observed(self) -> Observations:
        if not self.observations:
            raise nothing_learnt()
        return self.observations

    def _train(self, pairs: Observations) -> ConfusionModel:
        return train_levit(pairs.spoken, pairs.heard, feature_model(self.phonemes.names), Progress())


def nothing_learnt() -> LexiTunerError:
    return LexiTunerError(NOTHING_LEARNT, "Analyse a project with speech, or give a file of recognised transcripts.")
