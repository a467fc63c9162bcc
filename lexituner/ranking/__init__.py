"""From what the search measured to scores, causes and advice, by the fitted weights in resources/weights/."""
