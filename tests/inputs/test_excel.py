"""Workbooks. The specimens are made up."""

import datetime
import io
import zipfile

import pytest
from pytest import approx

from deepstm import errors
from deepstm.errors import InputError, MissingExtraError
from deepstm.inputs import limits

openpyxl = pytest.importorskip("openpyxl")

TITLES = ["Author", "Specimen", "b", "d", "a (m)", "fc", "rho_v (%)", "V"]
ROW = ["Lab A", "B1", 300, 1080, 1.125, 32, 0.35, 900]


def workbook(*rows, edit=lambda book: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    edit(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def with_saved_value(data, value):
    """The workbook as a spreadsheet program leaves it, with its formula's result stored."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, part.replace(b"<v/>", b"<v>%g</v>" % value))
    return stream.getvalue()


def test_cells_are_read_as_the_sheet_shows_them(reading):
    def edit(book):
        sheet = book.active
        sheet.merge_cells("A4:A6")
        sheet["G5"].number_format = "0.00%"
        sheet["B5"].number_format = "000"
        sheet["B6"].number_format = "d-mmm"

    rows = [None, 7, 300, 1080, 1.125, "32,5", 0.0035, 900], [None, datetime.date(2024, 3, 1), *ROW[2:6]]
    got = reading(workbook(["Tests"], [], TITLES, ROW, *rows, edit=edit), "t.xlsx")
    assert [(beam.series, beam.name, beam.a, beam.fc, beam.rho_v) for beam in got.members] == [
        ("Lab A", "B1", 1125, 32, approx(0.0035)),
        ("Lab A", "007", 1125, 32.5, approx(0.0035)),
        ("Lab A", "1-Mar", 1125, 32, 0),
    ]
    assert any("into a date, in row 6" in note for note in got.notes)


def test_a_formula_gives_its_saved_value_or_is_refused(reading):
    data = workbook(TITLES, [*ROW[:6], "=0.7/2", 900])
    assert reading(with_saved_value(data, 0.35), "t.xlsx").members[0].rho_v == approx(0.0035)
    with pytest.raises(InputError, match=":2: rho_v: its formulas have no saved values"):
        reading(data, "t.xlsx", skip_invalid=True)


def test_a_date_is_not_a_number(reading):
    with pytest.raises(InputError, match=r"fc: .* \(row 2, B1\)"):
        reading(workbook(TITLES, [*ROW[:5], datetime.date(2024, 5, 28)]), "t.xlsx")


def test_choosing_a_sheet(reading):
    def edit(book):
        for title in ("First", "Second"):
            sheet = book.create_sheet(title)
            sheet.append(TITLES)
            sheet.append([title, *ROW[1:]])

    data = workbook(["Read me"], edit=edit)
    got = reading(data, "t.xlsx")
    assert (got.members[0].series, "not 'Second'" in got.notes[0]) == ("First", True)
    for sheet in ("second", "3"):
        assert reading(data, "t.xlsx", sheet=sheet).members[0].series == "Second"
    with pytest.raises(InputError, match="Its sheets are 'Sheet', 'First', 'Second'"):
        reading(data, "t.xlsx", sheet="Third")


def test_a_damaged_or_swollen_workbook_is_refused(reading, monkeypatch):
    data = workbook(TITLES, ROW)
    with pytest.raises(InputError, match="not a readable"):
        reading(data[:2000], "t.xlsx")
    monkeypatch.setattr(limits, "TABLE_BYTES", len(data))
    with pytest.raises(InputError, match="unpacked, it is larger"):
        reading(data, "t.xlsx")


def test_a_workbook_needs_its_extra(reading, monkeypatch):
    monkeypatch.setattr(errors, "find_spec", lambda name: None)
    with pytest.raises(MissingExtraError, match="excel"):
        reading(workbook(TITLES, ROW), "t.xlsx")
