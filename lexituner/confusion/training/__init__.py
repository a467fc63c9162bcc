"""The ways in which a confusion model is learnt."""
