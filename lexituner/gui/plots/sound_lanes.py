"""The waveform and the spectrogram of whatever a timeline has in view."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.gui.plots.figure import Sketch, polygon
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.sound.pictures import DYNAMIC_RANGE, RATE, Picture, picture
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme
from lexituner.gui.widgets.controls import delayed
from lexituner.prosody.pitch import HIGHEST, LOWEST

LONGEST = 30.0
"""No more seconds than these are ever decoded for display."""
_PATIENCE_MS = 60
_TOP = RATE / 2000


class SoundLanes(QObject):
    """Adds two lanes to a timeline, and reads the audio for them in the background as it moves."""

    def __init__(self, timeline: Timeline, *, stretch: tuple[int, int] = (2, 4)) -> None:
        super().__init__(timeline)
        self.picture: Picture | None = None
        self.message = ""
        self._timeline = timeline
        self._recording: Recording | None = None
        self._reading = False
        self._patience = delayed(self, 0, lambda: timeline.viewport().setUpdatesEnabled(True))
        self.waveform = timeline.add_lane("Wave", hover=self._amplitude_at, stretch=stretch[0])
        self.waveform.getAxis("left").setTicks([[(0, "0")]])
        self.spectrogram = timeline.add_lane("kHz", hover=self._level_at, stretch=stretch[1])
        self.spectrogram.setYRange(0, _TOP, padding=0)
        self.spectrogram.getAxis("left").setTicks([[(level, str(level)) for level in (1, 3, 5, 7)]])
        self._curve, self._image = pg.PlotCurveItem(), pg.ImageItem()
        self.waveform.addItem(self._curve)
        self.spectrogram.addItem(self._image)
        Sketch(self.spectrogram, self._draw_tracks)
        Sketch(self.spectrogram, self._draw_message)
        timeline.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        timeline.moved.connect(self._read)
        theme().changed.connect(self._colour)
        self._colour()

    def _colour(self) -> None:
        colours = theme().colours
        self._curve.setPen(colours.muted)
        shades = pg.ColorMap([0, 1], [colours.base, colours.text]).map(np.linspace(0, 1, 256) ** 1.5)
        self._image.setLookupTable(shades)

    def _read(self) -> None:
        timeline = self._timeline
        recording, (start, end) = timeline.recording, timeline.span
        if recording is None or recording.audio is None or end - start > LONGEST:
            tasks().cancel(self, "read")
            self._reading = False
            heard = recording and recording.audio
            self._show(None, f"Zoom in to {LONGEST:.0f} s or less to see the sound." if heard else "No audio.")
            return
        if recording != self._recording:
            self._show(None)
            # Another recording is drawn once, with its sound, unless that is slow to come.
            timeline.viewport().setUpdatesEnabled(False)
            self._patience.start(_PATIENCE_MS)
        elif self._reading:
            # While the view is scrolled, each read is let finish, or none would until the scrolling stopped.
            return
        self._recording, self._reading = recording, True
        columns = int(max(self.waveform.vb.width(), 400) * timeline.devicePixelRatioF())

        def done(found: Picture | None) -> None:
            self._reading = False
            self._show(found, "" if found else "The audio ends before this.")
            if timeline.span != (start, end):
                self._read()

        def failed(error: LexiTunerError) -> None:
            self._reading = False
            self._show(None, str(error))

        tasks().run(self, "read", lambda _: picture(recording, start, end, columns), done, failed=failed)

    def _show(self, found: Picture | None, message: str = "") -> None:
        self.picture, self.message = found, message
        self._curve.setVisible(found is not None)
        self._image.setVisible(found is not None)
        if found:
            peak = max(float(np.abs(found.amplitudes).max()), 1e-3)
            self._curve.setData(found.times, found.amplitudes)
            self.waveform.setYRange(-peak, peak, padding=0.02)
            area = QRectF(found.start, 0, found.end - found.start, _TOP)
            self._image.setImage(found.decibels, levels=(-DYNAMIC_RANGE, -3), rect=area)
        # pyqtgraph would apply new ranges only as it paints, and then have to paint again.
        self._timeline.scene().prepareForPaint()
        self.spectrogram.update()
        self._patience.start(0)

    def _draw_tracks(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        """Pitch has a scale of its own, which is logarithmic and fills the lane."""
        found, colours = self.picture, theme().colours
        if found is None or np.isnan(found.pitch).all():
            return
        times = found.start + (np.arange(len(found.pitch)) + 0.5) * FRAME_SHIFT
        heights = _TOP * np.log(found.pitch / LOWEST) / np.log(HIGHEST / LOWEST)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colours.bad), 3, c=Qt.PenCapStyle.RoundCap))
        frames, numbers = np.nonzero(~np.isnan(found.formants))
        painter.drawPoints(to_pixels.map(polygon(times[frames], found.formants[frames, numbers] / 1000)))
        painter.strokePath(to_pixels.map(pg.arrayToQPath(times, heights, "finite")), QPen(QColor(colours.good), 2))
        corner = area.adjusted(0, 0, -2, 0)
        legend = (
            (" formants ", colours.bad),
            (f" pitch, {np.nanmin(found.pitch):.0f}–{np.nanmax(found.pitch):.0f} Hz ", colours.good),
        )
        for text, colour in legend:
            box = painter.boundingRect(corner, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop, text)
            painter.fillRect(box, QColor(colours.base))
            painter.setPen(QColor(colour))
            painter.drawText(box, text)
            corner.setRight(box.left())

    def _draw_message(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        painter.setPen(QColor(theme().colours.muted))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)

    def _amplitude_at(self, time: float, amplitude: float) -> str:
        if not self.picture:
            return ""
        near = np.searchsorted(self.picture.times, time)
        peak = np.abs(self.picture.amplitudes[max(near - 2, 0) : near + 2]).max()
        return f"{time:.3f} s\npeak {peak:.3f} of full scale"

    def _level_at(self, time: float, kilohertz: float) -> str:
        if not self.picture or not self.picture.start <= time < self.picture.end:
            return ""
        bands, columns = self.picture.decibels.shape
        column = int((time - self.picture.start) / (self.picture.end - self.picture.start) * columns)
        level = self.picture.decibels[min(int(kilohertz / _TOP * bands), bands - 1), column]
        frame, voice = int((time - self.picture.start) / FRAME_SHIFT), ""
        if frame < len(self.picture.pitch) and not np.isnan(pitch := self.picture.pitch[frame]):
            formants = ", ".join(f"{hertz:,.0f}" for hertz in self.picture.formants[frame] if not np.isnan(hertz))
            voice = f"\npitch {pitch:.0f} Hz; formants {formants} Hz"
        return f"{time:.3f} s\n{kilohertz * 1000:,.0f} Hz, {level:.0f} dB{voice}"
