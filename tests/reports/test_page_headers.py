"""Users' names in a workbook's page headers."""

import io
import re
import string
import zipfile
from xml.etree import ElementTree

import pytest

from btptp.storage.xlsx import workbook
from btptp.table import Table


def printed(subject, caption):
    """The header's left and right, as Excel reads them: "&&" is an "&", and another "&" starts a code."""
    data = workbook([Table("Y", ["From"], [])], subject, {"Y": caption})
    sheet = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml"))
    header = sheet.findtext(".//{*}oddHeader")
    assert len(header.encode("utf-16-le")) // 2 <= 255
    codes, sides = [], []
    for token in re.findall(r"&\d+ ?|&.|.", header, re.DOTALL):
        if token in ("&L", "&R"):
            sides.append("")
        elif token == "&&" or len(token) == 1:
            sides[-1] += token[0]
        else:
            codes.append(token.strip())
    assert codes == ["&B", "&12"]
    return sides


@pytest.mark.parametrize(
    "name", ["WASH&GBV", "A&&G", "&[Picture] &[Page]", "2026 floods", "R&20", '&"Arial"', "Ends in &", "<&>"]
)
def test_a_name_prints_as_typed(name):
    assert printed(name, name) == [name, name]


def test_no_letter_after_an_ampersand_is_a_code():
    for letter in string.ascii_uppercase:
        assert printed(f"x&{letter}", "Y") == ["Y", f"x&{letter}"]


@pytest.mark.parametrize("letter", ["x", "&", "🚁"])
def test_a_long_name_fits_and_still_says_which_plan_and_schedule(letter):
    assert printed(f"{letter * 300}, plan 12", f"{letter * 300}: schedule Y") == [
        f"{letter * 40}…{letter * 2}: schedule Y",
        f"{letter * 40}…{letter * 5}, plan 12",
    ]
