"""Alignments in every format, from a file or a folder as it lies on disk.

Each format is a module in `known`, which registers an `AlignmentFormat` in `FORMATS`.
"""

from lexituner.formats.alignments.finding import alignment_files, alignment_format
from lexituner.formats.alignments.format import FORMATS
from lexituner.formats.alignments.reading import each_alignment, read_alignments

__all__ = ["FORMATS", "alignment_files", "alignment_format", "each_alignment", "read_alignments"]
