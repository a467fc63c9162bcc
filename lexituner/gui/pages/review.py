"""The review, with which a project opens."""

from lexituner.gui.page import REVIEW, PageKind, add_page
from lexituner.gui.review.page import ReviewPage

add_page(PageKind(REVIEW, "Review", ReviewPage, menu="", order=0, permanent=True))
