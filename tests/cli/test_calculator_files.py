import io

import openpyxl
import pytest

TABLES = {
    "fit": [["time", "status"], [120.125, 1], [340, 1], [410.5, 0], [560, 1]],
    "trend": [["equipment", "time", "status"], ["A", 10, 1], ["A", 35.5, 1], ["A", 50, 0]],
    "allocate --standby hot --limit mass=12": [
        ["subsystem", "reliability", "cost", "mass"],
        ["Pump", 0.9, 2, 1.5],
        ["Hose", 0.8, 1, 3],
    ],
}


@pytest.mark.parametrize("command", TABLES)
def test_a_sheet_and_standard_input_give_what_a_csv_file_gives(shell, monkeypatch, command):
    rows = TABLES[command]
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    expected = shell.run(command, shell.write("table.csv", text), "--json").json
    book = openpyxl.Workbook()
    for sheet, lines in ((book.active, rows[:2]), (book.create_sheet("All"), rows)):
        for line in lines:
            sheet.append(line)
    book.save(shell.folder / "table.xlsx")
    assert shell.run(command, "table.xlsx", "--sheet", "All", "--json").json == expected
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert shell.run(command, "-", "--json").json == expected
