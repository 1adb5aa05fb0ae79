"""The zip archive that holds a workbook's parts."""

from collections.abc import Mapping
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from zlib_ng import zlib_ng

_QUICKEST = 1  # level of compression
_BARE = -zlib_ng.MAX_WBITS  # a stream with no header, as zip has it


def zipped(parts: Mapping[str, str]) -> bytes:
    """Undated, so that the same parts give the same bytes."""
    with ZipFile(saved := BytesIO(), "w", ZIP_DEFLATED, compresslevel=_QUICKEST) as archive:
        for name, text in parts.items():
            with archive.open(name, "w") as part:
                # zlib-ng takes under half of zlib's time, and zipfile has no option for it. A
                # Python that names this attribute otherwise would just go on using zlib.
                vars(part)["_compressor"] = zlib_ng.compressobj(_QUICKEST, wbits=_BARE)
                part.write(text.encode())
    return saved.getvalue()
