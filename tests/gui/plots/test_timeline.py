import numpy as np
import pytest
from defusedxml import ElementTree
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from lexituner.corpus.alignment import Recording
from lexituner.formats.audio import write_wav
from lexituner.gui.plots.sound_lanes import SoundLanes
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.sound.output import RATE
from lexituner.gui.sound.player import Player


@pytest.fixture
def lanes(desk, qtbot, settle, tmp_path):
    """A minute of silence, but for a tone of 3 kHz from 40 to 41 s."""
    times = np.arange(60 * 8000) / 8000
    write_wav(tmp_path / "tone.wav", 0.5 * np.sin(2 * np.pi * 3000 * times) * (times // 1 == 40), 8000)
    timeline = Timeline("Tone", Player(desk))
    qtbot.addWidget(timeline)
    made = SoundLanes(timeline)
    timeline.resize(700, 300)
    timeline.show()
    timeline.show_recording(Recording("tone", "", 60.0, tmp_path / "tone.wav"), 39.0, 43.0)
    settle()
    return made


def test_hovering_reads_the_sound_where_it_is_drawn(lanes, qtbot):
    timeline = lanes.parent()

    def level(time, kilohertz):
        qtbot.mouseMove(timeline.viewport(), timeline.point_of(lanes.spectrogram, time, kilohertz))
        return float(timeline.readout.text().split(", ")[-1].removesuffix(" dB"))

    assert level(40.5, 3) > -6
    assert level(40.5, 1) < -40
    assert level(41.5, 3) < -40


def test_a_dragged_selection_is_played_looped_and_zoomed_to(lanes, qtbot, settle, heard):
    timeline = lanes.parent()
    start, end = (timeline.point_of(lanes.waveform, time, 0) for time in (40.2, 40.4))
    qtbot.mousePress(timeline.viewport(), Qt.MouseButton.LeftButton, pos=start)
    qtbot.mouseMove(timeline.viewport(), end)
    qtbot.mouseRelease(timeline.viewport(), Qt.MouseButton.LeftButton, pos=end)
    timeline.player.loop = True
    timeline.play()
    qtbot.waitUntil(lambda: len(heard) == 2)
    assert len(heard[0]) / RATE == pytest.approx(0.2, abs=0.02)
    assert np.abs(heard[0]).max() == pytest.approx(0.5, abs=0.02)
    timeline.player.stop()
    timeline.zoom_to_selection()
    settle()
    assert [lane.viewRange()[0] for lane in timeline.plots] == [pytest.approx([40.2, 40.4], abs=0.02)] * 2


def test_a_long_span_is_not_decoded(lanes, settle):
    lanes.parent().zoom(100)
    settle()
    assert (lanes.parent().span, lanes.picture) == ((0.0, 60.0), None)
    assert "Zoom in" in lanes.message


def test_export_as_png_and_svg(lanes, tmp_path):
    timeline = lanes.parent()
    for name in ("plot.png", "plot.svg"):
        timeline.export(tmp_path / name)
    image = QImage(str(tmp_path / "plot.png"))
    tone, silence = (image.pixelColor(2 * timeline.point_of(lanes.spectrogram, time, 3)) for time in (40.5, 42))
    assert abs(tone.lightness() - silence.lightness()) > 150
    assert {"Time (s)", "kHz"} <= {
        text.strip() for text in ElementTree.parse(tmp_path / "plot.svg").getroot().itertext()
    }
