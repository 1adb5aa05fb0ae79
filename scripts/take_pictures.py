"""Takes the pictures in docs/images/. `make pictures` runs it.

It needs Chromium, LibreOffice and Poppler's pdftoppm.
"""

import subprocess
from collections.abc import Iterator
from contextlib import closing
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

import ifcosts
from ifcosts.examples.application import application_files
from tests.support.tools import program
from tests.web.browsing import BROWSERS, CONTACT_NOTHING_ELSE, choose
from tests.web.serving import serving

ROOT = Path(__file__).parents[1]
SAMPLES, CALL = ROOT / "sample_workbooks", ROOT / "docs" / "example-call"
_A_PAGE_A_SHEET = 'pdf:calc_pdf_Export:{"SinglePageSheets":{"type":"boolean","value":"true"}}'
_MARGIN = 12  # pixels

Picture = tuple[str, Image.Image]


def of_the_page(folder: Path) -> Iterator[Picture]:
    application = [SAMPLES / "application" / file.name for file in application_files()]
    scenes = {  # the files to drop, what shows that they are done, and the picture's height
        "report": (application, "#standing", 850),
        "question": ([CALL / "kiln.csv"], ".asking", 616),
        "call": (sorted(CALL.glob("*.csv")), ".asking", 750),
    }
    with serving(folder) as (_, address), sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program(*BROWSERS), args=CONTACT_NOTHING_ELSE
        )
        with closing(browser):
            for name, (files, sign, height) in scenes.items():
                page = browser.new_page(viewport={"width": 1200, "height": height})
                page.goto(address)
                choose(page, *files)
                page.locator(sign).first.wait_for(timeout=120_000)
                page.wait_for_load_state("networkidle")
                yield name, Image.open(BytesIO(page.screenshot()))


def of_the_workbooks(folder: Path) -> Iterator[Picture]:
    audit, marked = folder / "audit.xlsx", folder / "marked.xlsx"
    ifcosts.audit(SAMPLES / "slides-lcop.xlsx", audit)
    ifcosts.survey(CALL / "kiln.csv", marked)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    options = (profile, "--headless", "--convert-to", _A_PAGE_A_SHEET, "--outdir", folder)
    _run(program("soffice", "libreoffice"), *options, audit, marked)
    yield "summary", _sheet(audit, "Summary", height=745)
    yield "steps", _sheet(audit, "Audit", width=1790)
    yield "marked", _side_by_side(*(_sheet(marked, name) for name in _sheet_names(marked)[::-1]))


def _sheet(workbook: Path, name: str, width: int = 1600, height: int = 560) -> Image.Image:
    """Its top left corner, without the white around it."""
    number = str(_sheet_names(workbook).index(name) + 1)
    options = ("-png", "-r", "96", "-f", number, "-l", number, "-W", str(width), "-H", str(height))
    png = _run(program("pdftoppm"), *options, workbook.with_suffix(".pdf"))
    image = Image.open(BytesIO(png)).convert("RGB")
    return ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), _MARGIN, "white")


def _sheet_names(workbook: Path) -> list[str]:
    return openpyxl.load_workbook(workbook).sheetnames


def _side_by_side(left: Image.Image, right: Image.Image) -> Image.Image:
    start = left.width + 4 * _MARGIN
    both = Image.new("RGB", (start + right.width, max(left.height, right.height)), "white")
    both.paste(left)
    both.paste(right, (start, 0))
    return both


def _run(*command: str | Path) -> bytes:
    return subprocess.run(command, check=True, capture_output=True, timeout=300).stdout


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        for name, image in (*of_the_page(Path(temporary)), *of_the_workbooks(Path(temporary))):
            path = ROOT / "docs" / "images" / f"{name}.png"
            image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
            print(path.relative_to(ROOT))
