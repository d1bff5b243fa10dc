"""Writes small table files for the tests."""

import io
import zipfile

import openpyxl


def workbook(sheets):
    """An xlsx file from rows by sheet name. A text stands for rows of comma-separated cells."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in map(_typed, rows.splitlines()) if isinstance(rows, str) else rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def rewritten(book, change):
    """A workbook with the XML of its sheets changed."""
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(saved := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/" in name else old.read(name))
    return saved.getvalue()


def _typed(line):
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    return [cell(text) for text in line.split(",")]
