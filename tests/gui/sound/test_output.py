import numpy as np

from lexituner.gui.sound.output import Output


def test_the_device_is_fed_the_samples_and_then_silence():
    output = Output()
    feed = output.feed()
    next(feed)
    output.play(np.array([0.5, -0.5, 0.25]))
    assert [np.frombuffer(feed.send(2), np.float32).tolist() for _ in range(3)] == [[0.5, -0.5], [0.25, 0], [0, 0]]
