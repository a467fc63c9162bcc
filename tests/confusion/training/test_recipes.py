import pytest

from lexituner.confusion.training.recipes import Recipe
from lexituner.errors import LexiTunerError


def test_a_recipe_reads_back():
    recipe = Recipe("fosler-lussier", errors_only=True, min_count=2, context="combined", discriminative=True)
    assert Recipe.parse(str(recipe)) == recipe
    assert Recipe.parse(None) == Recipe("blend")


@pytest.mark.parametrize(
    "text", ["tore", "torre errors-only", "fosler-lussier min-count=x", "fosler-lussier context=a"]
)
def test_a_wrong_recipe_is_refused(text):
    with pytest.raises(LexiTunerError):
        Recipe.parse(text)
