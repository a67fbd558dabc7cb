"""Workbooks for the tests, as openpyxl saves them."""

import io
import zipfile

import openpyxl


def workbook(hidden=(), **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
        for line in hidden:
            page.row_dimensions[line].hidden = True
    book.save(file)
    return file.getvalue()


def with_saved_value(content, value, kind="n"):
    """Each formula gets a result, which openpyxl cannot give it."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            xml = old.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            xml = xml.replace("<v></v>", f"<v>{value}</v>").replace('"><f>', f'" t="{kind}"><f>')
            new.writestr(name, xml)
    return file.getvalue()
