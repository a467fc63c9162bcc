"""eSpeak NG through its C library, which tells when each phone begins. Its command does not."""

import ctypes
import ctypes.util
from functools import cache

import numpy as np

from lexituner.corpus.alignment import Interval

RATE = 22_050
_SYNCHRONOUS, _PHONEME_EVENTS_IN_IPA, _UTF8, _SPEED = 2, 3, 1, 1
_LIST_END, _PHONEME = 0, 7


class _Event(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int) for name in ("type", "id", "text_position", "length", "milliseconds", "sample")),
        ("user_data", ctypes.c_void_p),
        ("name", ctypes.c_char * 8),
    )


_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.POINTER(_Event))


@cache
def _library() -> ctypes.CDLL:
    if not (name := ctypes.util.find_library("espeak-ng")):
        raise SystemExit("Install eSpeak NG (Debian: apt install espeak-ng).")
    library = ctypes.CDLL(name)
    library.espeak_Initialize(_SYNCHRONOUS, 0, None, _PHONEME_EVENTS_IN_IPA)
    return library


def speak(text: str, voice: str, words_per_minute: int = 160) -> tuple[np.ndarray, list[list[Interval]]]:
    """The samples, and each word's phones."""
    blocks: list[np.ndarray] = []
    events: list[tuple[float, int, str]] = []

    def receive(samples, count, news) -> int:
        if count:
            blocks.append(np.ctypeslib.as_array(samples, (count,)) / 32768)
        index = 0
        while (event := news[index]).type != _LIST_END:
            if event.type == _PHONEME:
                events.append((event.milliseconds / 1000, event.text_position, event.name.decode()))
            index += 1
        return 0

    library, callback, data = _library(), _Callback(receive), text.encode()
    library.espeak_SetSynthCallback(callback)
    library.espeak_SetVoiceByName(voice.encode())
    library.espeak_SetParameter(_SPEED, words_per_minute, 0)
    library.espeak_Synth(data, ctypes.c_size_t(len(data) + 1), 0, 0, 0, _UTF8, None, None)
    samples = np.concatenate(blocks)
    words: dict[int, list[Interval]] = {}
    ends = [start for start, _, _ in events[1:]] + [len(samples) / RATE]
    for (start, position, name), end in zip(events, ends, strict=True):
        if name:
            words.setdefault(position, []).append(Interval(start, end, name))
    return samples, list(words.values())
