"""Workbooks encrypted with Excel's built-in password, which it opens without asking for one."""

from io import BytesIO

from ifcosts.reading.files import refusals

_DEFAULT_PASSWORD = "VelvetSweatshop"  # [MS-OFFCRYPTO]; protecting a workbook's structure uses it
_MOST_HASHES = 1_000_000  # the file says how often to hash the password; Excel asks for 100,000


class EncryptedError(Exception):
    """The file must be decrypted before it is read."""


def decrypted(data: bytes) -> bytes:
    from msoffcrypto import OfficeFile  # slow to import

    try:
        file = OfficeFile(BytesIO(data))
        if getattr(file, "type", None) == "agile" and file.info["spinValue"] > _MOST_HASHES:
            raise refusals.password_protected()
        checks = {"verify_password": True} if file.format == "ooxml" else {}  # xls always checks
        file.load_key(password=_DEFAULT_PASSWORD, **checks)
        file.decrypt(plain := BytesIO())
    except Exception as error:  # another password, or a scheme that has none
        raise refusals.password_protected() from error
    return plain.getvalue()
