"""Writes the workbooks beside it. Needs LibreOffice, openpyxl, XlsxWriter, xlwt and msoffcrypto-tool."""

import datetime
import shutil
import subprocess
import tempfile
from pathlib import Path

import openpyxl
import xlsxwriter
import xlwt
from msoffcrypto.format.ooxml import OOXMLFile
from openpyxl.worksheet.table import Table

HERE = Path(__file__).parent
BACKLOG = [
    ["Plan 2027"],
    [],
    ["ID", "Team", "Cost", "Due", "Note", "Twice", "Share", "Flag", "Broken"],
    [101, "Web", 1.234, datetime.date(2027, 3, 31), 'a, "b"\nc', "=C4*2", 0.25, True, 1],
    [102, None, 0.3, datetime.date(2027, 4, 1), '=""', "=C5*2", 0.5, False, "=1/0"],
    ["007", "Data", 1e-7, None, "1,5", "=C6*2", 1, "=C6>0", "=#REF!+1"],
    ["A-1", None, 1234567.5, datetime.time(8, 30), " x ", "=C7*2", 0.125, None, 1],
    ["A-2", "Ops", "12", None, '=IF(1,"t","")', 24, 0.1, None, 1],
]
RATES = [[], [None, "Team", "Rate", None, "Site", "Fee"], [None, "Web", 2, None, "N", 5], [None, "Ops", 4]]


def typed(path):
    """What people put in a workbook: a title, merged and hidden rows, formats, formulas and tables."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in [("Back log", BACKLOG), ("Rates", RATES), ("Secret", [["Key"], ["a"]])]:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    backlog = book["Back log"]
    for area in ["A1:D1", "B4:B5", "B6:B7"]:
        backlog.merge_cells(area)
    backlog.row_dimensions[5].hidden = True
    for row in range(4, 9):
        backlog.cell(row, 3).number_format = '#,##0.00 "€"'
        backlog.cell(row, 7).number_format = "0%"
    book["Rates"].add_table(Table(displayName="Teams", ref="B2:C4"))
    book["Rates"].add_table(Table(displayName="Sites", ref="E2:F3"))
    book["Secret"].sheet_state = "hidden"
    book.save(path)


def never_computed():
    with xlsxwriter.Workbook(HERE / "stores-zero.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["Cost", "=1+1"])
    old = xlwt.Workbook()
    sheet = old.add_sheet("Sheet1")
    sheet.write(0, 0, "Cost")
    sheet.write(1, 0, xlwt.Formula("1+1"))
    old.save(HERE / "stores-nothing.xls")


with tempfile.TemporaryDirectory() as folder:
    written = Path(folder) / "typed.xlsx"
    typed(written)
    for ending in ["xlsx", "ods", "xls"]:
        subprocess.run(
            [shutil.which("soffice"), "--headless", "--convert-to", ending, "--outdir", HERE, written],
            check=True,
        )
    with written.open("rb") as plain, (HERE / "encrypted.xlsx").open("wb") as encrypted:
        OOXMLFile(plain).encrypt("secret", encrypted)
never_computed()
