"""Playing words, phones and selections."""

from collections.abc import Callable

from lexituner.gui.command import Button, Command, Switch, add_to_menu
from lexituner.gui.page import Context, is_analysed
from lexituner.gui.review.page import ReviewPage, is_reviewing, on_review, review


def _stop(context: Context) -> None:
    """Stop the sound; or, in silence, let the page drop its selection."""
    if not context.player.is_playing():
        context.navigation.current.escape()
    context.player.stop()


def _play(
    name: str, text: str, play: Callable[[ReviewPage], object], key: str, button: Button | None = None
) -> Command:
    return Command(f"listen.{name}", text, on_review(play), keys=(key,), button=button)


def _slow_down(context: Context, is_on: bool) -> None:
    context.player.slow = is_on


def _loop(context: Context, is_on: bool) -> None:
    context.player.loop = is_on


def _play_on_arrival(context: Context, is_on: bool) -> None:
    review(context).autoplay = is_on


add_to_menu(
    "Listen",
    Command(
        "listen.play",
        "&Play the word or selection",
        lambda context: context.navigation.current.play(),
        keys=("Tab",),
        button=Button("play", 10),
    ),
    Command("listen.stop", "&Stop", _stop, keys=("Esc",), button=Button("stop", 13)),
    order=10,
)
add_to_menu(
    "Listen",
    _play("word", "Play the &word", lambda page: page.view.play_word(), "Space"),
    _play("context", "Play in &context", lambda page: page.view.play_context(), "C", Button("context", 11)),
    _play("all", "Play &all instances", ReviewPage.play_all, "Shift+Space", Button("all", 12)),
    _play("outlying_phone", "Play the &outlying phone", lambda page: page.view.play_worst_phone(), "O"),
    _play("next_phone", "Play the next phone", lambda page: page.view.step_phone(1), "Shift+Right"),
    _play("previous_phone", "Play the previous phone", lambda page: page.view.step_phone(-1), "Shift+Left"),
    _play("beside", "Play &beside the colliding word", lambda page: page.collisions.play_beside(), "B"),
    _play("spliced", "Play the entry and the proposal, s&ynthetic", lambda page: page.listening.play_spliced(), "Y"),
    _play("examples", "Play the &disputed phones in other words", lambda page: page.listening.play_examples(), "D"),
    order=20,
    when=lambda context: is_reviewing(context) and is_analysed(context),
)
add_to_menu(
    "Listen",
    Switch("listen.slow", "Half speed", "slow", _slow_down, keys=("S",), button=Button("slow", 20)),
    Switch("listen.loop", "Loop", "loop", _loop, keys=("L",), button=Button("loop", 21)),
    Switch(
        "listen.autoplay",
        "Play each word on arrival",
        "autoplay",
        _play_on_arrival,
        keys=("Shift+P",),
        button=Button("autoplay", 22),
    ),
    order=30,
)
