"""Writes small table files for the tests."""

import io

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


def _typed(line):
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    return [cell(text) for text in line.split(",")]
