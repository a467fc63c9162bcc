"""The steps that make the confusion model, and all else that the search for collisions needs."""
