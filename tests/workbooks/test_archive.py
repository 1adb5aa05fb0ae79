from io import BytesIO
from zipfile import ZipFile

from ifcosts.writing.archive import zipped

PARTS = {"xl/a.xml": "<c>1 € 🙂</c>" * 10_000, "empty.xml": ""}


def test_the_standard_library_reads_the_parts_back():
    data = zipped(PARTS)
    with ZipFile(BytesIO(data)) as archive:
        assert {name: archive.read(name).decode() for name in archive.namelist()} == PARTS
        assert {part.date_time[0] for part in archive.infolist()} == {1980}
    assert len(data) < len(PARTS["xl/a.xml"]) / 10
