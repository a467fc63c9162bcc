"""Short ways to the parts of a window."""


def review_of(window):
    return window.navigator.page("review")
