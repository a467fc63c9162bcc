"""Adding and removing rows of a sheet as Excel does: whatever points at a row follows it. openpyxl moves only cells."""

import re
from collections.abc import Mapping
from copy import copy
from itertools import accumulate, groupby
from typing import Any, NamedTuple

_REFERENCE = re.compile(r"(?:(.+)!)?(\$?[A-Z]{0,3}\$?)(\d+)(?:(:\$?[A-Z]{0,3}\$?)(\d+))?")
_GONE = "#REF!"


class Rows(NamedTuple):
    """What takes a row's place: so many rows, among which it is itself the one at `kept`, unless that is None."""

    size: int
    kept: int | None


class MovedRows:
    """`changed` is by a row's number. A range that ends at the row `last` takes in the rows that are added below it."""

    def __init__(self, sheet: Any, changed: Mapping[int, Rows], last: int) -> None:
        self._sheet, self._changed, self._last = sheet, changed, last
        self._count = max(sheet.max_row, *changed, last) + 1
        self._firsts = list(accumulate((self._rows(number).size for number in range(self._count)), initial=0))
        self.broken = 0
        """How many references pointed at a row that has gone."""

    def _rows(self, number: int) -> Rows:
        return self._changed.get(number, Rows(1, 0))

    def first(self, number: int) -> int:
        """The new number of the first row that takes this one's place."""
        return self._firsts[min(number, self._count)] + max(number - self._count, 0)

    def place(self, number: int) -> int | None:
        return None if (kept := self._rows(number).kept) is None else self.first(number) + kept

    def move(self) -> list[Any]:
        """Returns the ranges of the merged cells, which are left parted, since new rows are yet to be filled."""
        sheet, merged = self._sheet, list(self._parted())
        for number in (number for number, rows in self._changed.items() if rows.kept is None):
            for cell in sheet[number]:
                cell.value = cell.hyperlink = cell.comment = None
        self._move_cells()
        heights = {self.place(number): row for number, row in sheet.row_dimensions.items()}
        sheet.row_dimensions.clear()
        for place, row in heights.items():
            if place:
                row.index, sheet.row_dimensions[place] = place, row
        self._follow_ranges()
        for each in sheet.parent.worksheets:
            self._follow_formulas(each)
        for name in sheet.parent.defined_names.values():
            name.attr_text = self._formula(name.attr_text, is_here=False)
        return merged

    def _parted(self) -> list[Any]:
        sheet, found = self._sheet, []
        for span in list(map(copy, sheet.merged_cells.ranges)):
            sheet.unmerge_cells(span.coord)
            if staying := [number for number in range(span.min_row, span.max_row + 1) if self.place(number)]:
                top, now = sheet.cell(span.min_row, span.min_col), sheet.cell(staying[0], span.min_col)
                now.value, now._style = top.value, copy(top._style)
                found.append((self.place(staying[0]), span.min_col, self.place(staying[-1]), span.max_col))
        return found

    def _move_cells(self) -> None:
        """In such an order that no row lands on one that has yet to move."""
        from openpyxl.worksheet.cell_range import CellRange

        shifts = {number: (self.place(number) or number) - number for number in range(1, self._count)}
        blocks, width = [(by, list(rows)) for by, rows in groupby(shifts, shifts.__getitem__)], self._sheet.max_column
        for by, rows in (*(each for each in blocks if each[0] < 0), *(each for each in blocks[::-1] if each[0] > 0)):
            self._sheet.move_range(CellRange(min_col=1, min_row=rows[0], max_col=width, max_row=rows[-1]), by)

    def _follow_ranges(self) -> None:
        sheet = self._sheet
        filters = [sheet.auto_filter, *(part for table in sheet.tables.values() for part in (table, table.autoFilter))]
        for each in (each for each in filters if each is not None and each.ref):
            each.ref, each.sortState = self._ranges(each.ref) or each.ref, None
        formats, sheet.conditional_formatting = sheet.conditional_formatting, type(sheet.conditional_formatting)()
        for each in formats:
            for rule in each.rules if (ranges := self._ranges(each.sqref)) else ():
                rule.formula = [self._formula(text, True, _top(ranges) - _top(each.sqref)) for text in rule.formula]
                sheet.conditional_formatting.add(ranges, rule)
        if sheet.print_area:
            sheet.print_area = self._formula(sheet.print_area, is_here=True)

    def _follow_formulas(self, sheet: Any) -> None:
        is_here = sheet is self._sheet
        for cell in list(sheet._cells.values()):
            if link := getattr(cell, "hyperlink", None):
                link.ref, link.location = cell.coordinate, link.location and self._formula(link.location, is_here)
            if cell.data_type == "f" and isinstance(cell.value, str):
                cell.value = "=" + self._formula(cell.value[1:], is_here)
            elif cell.data_type == "f" and getattr(cell.value, "text", None):
                cell.value.text = "=" + self._formula(cell.value.text.removeprefix("="), is_here)
                cell.value.ref = (is_here and self._ranges(cell.value.ref)) or cell.value.ref
        for name in sheet.defined_names.values():
            name.attr_text = self._formula(name.attr_text, is_here)
        for rule in sheet.data_validations.dataValidation:
            ranges = self._ranges(rule.sqref) if is_here else str(rule.sqref)
            rule.formula1, rule.formula2 = (
                text and ranges and self._formula(text, is_here, _top(ranges) - _top(rule.sqref))
                for text in (rule.formula1, rule.formula2)
            )
            rule.sqref = ranges

    def _formula(self, text: str, is_here: bool, shift: int | None = None) -> str:
        """That of a rule is written for the top row of the rule's cells, which has moved by `shift`."""
        from openpyxl.formula import Tokenizer

        tokens = Tokenizer(f"={text}").items
        moved = [
            self._reference(each.value, is_here, shift) if each.subtype == "RANGE" else each.value for each in tokens
        ]
        self.broken += "".join(moved).count(_GONE) - text.count(_GONE)
        return text if moved == [each.value for each in tokens] else "".join(moved)

    def _ranges(self, ranges: object) -> str:
        return " ".join(now for each in str(ranges).split() if (now := self._reference(each, True)) != _GONE)

    def _reference(self, text: str, is_here: bool, shift: int | None = None) -> str:
        if not (found := _REFERENCE.fullmatch(text)):
            return text
        title, column, top, other_column, bottom = found.groups()
        if not (title.strip("'").replace("''", "'").lower() == self._sheet.title.lower() if title else is_here):
            return text
        start = f"{title}!" * bool(title) + column
        ends = [(start, int(top)), *([(other_column, int(bottom))] if bottom else [])]
        if shift is not None and is_here and not all(before.endswith("$") for before, _ in ends):
            return "".join(
                f"{before}{self.first(row) if before.endswith('$') else row + shift}" for before, row in ends
            )
        if bottom is None:
            return f"{start}{place}" if (place := self.place(int(top))) else _GONE
        first, below = self.first(int(top)), int(bottom) + 1
        last = self.first(below) - 1 + (self._rows(below).kept or 0) * (below - 1 == self._last)
        return f"{start}{first}{other_column}{min(last, 1 << 20)}" if first <= last else _GONE


def _top(ranges: object) -> int:
    return min(map(int, re.findall(r"\d+", str(ranges))), default=1)
