import csv

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocumentFragment

from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.tables import Table

COLUMNS = [Column("Word", lambda row: row[0]), Column("z", lambda row: row[1], ".1f")]
ROWS = [("b", 2.0), ("=1+1", None), ("<b>a</b>", -10.25), ("C", float("nan"))]


def shown(qtbot, rows, columns=COLUMNS):
    table = Table("Test", columns)
    qtbot.addWidget(table)
    table.set_rows(rows)
    table.show()
    return table


def test_clicks_on_a_heading_sort_with_blanks_last_and_keep_the_selection(desk, qtbot):
    table, orders = shown(qtbot, ROWS), []
    table.step(1)
    for _ in range(3):
        point = QPoint(table.columnViewportPosition(1) + 15, 5)
        qtbot.mouseClick(table.horizontalHeader().viewport(), Qt.MouseButton.LeftButton, pos=point)
        orders.append([ROWS.index(row) for row in table.rows])
        assert table.current() == ROWS[0]
    assert orders == [[2, 0, 1, 3], [0, 2, 1, 3], [0, 1, 2, 3]]


def test_text_stays_text_in_tooltips_and_spreadsheets(desk, qtbot, settle, tmp_path):
    table = shown(qtbot, ROWS)
    tooltip = table.model().index(2, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert QTextDocumentFragment.fromHtml(tooltip).toPlainText() == "<b>a</b>"
    table.export(tmp_path / "table.csv")
    settle()
    rows = list(csv.reader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines()))
    assert rows[1:] == [["b", "2.0"], ["'=1+1", ""], ["<b>a</b>", "-10.25"], ["C", ""]]


def test_only_the_rows_in_view_are_looked_at(desk, qtbot):
    seen = set()
    shown(qtbot, range(1_000_000), [Column("n", seen.add)]).grab()
    assert 0 < len(seen) < 100


def test_a_narrow_column_makes_room_for_the_sign_of_its_order(desk, qtbot):
    table = shown(qtbot, ROWS, [COLUMNS[0], Column("Score", lambda row: row[1], ".1f")])
    table.sort_by(1)
    assert table.headings.horizontalHeaderItem(1).text() == "Score ▴"
    assert table.columnWidth(1) > table.fontMetrics().horizontalAdvance("Score ▴") + 10
