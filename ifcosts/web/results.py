"""The results of this run of the server. They are held in memory, and go when it stops."""

import secrets

from werkzeug.exceptions import NotFound

from ifcosts.web.audits import Audit
from ifcosts.web.batches import Batch


class Results:
    def __init__(self) -> None:
        self._by_token: dict[str, Audit | Batch] = {}

    def add(self, result: Audit | Batch) -> str:
        token = secrets.token_urlsafe(24)
        self._by_token[token] = result
        return token

    def __getitem__(self, token: str) -> Audit | Batch:
        if token not in self._by_token:
            raise NotFound(
                "There is no result at this address. Results are forgotten when ifcosts stops, "
                "so drop the workbook again."
            )
        return self._by_token[token]

    def audit(self, token: str) -> Audit:
        if isinstance(found := self[token], Batch):
            raise NotFound("This is a batch. Open one of its files for that.")
        return found

    def batch(self, token: str) -> Batch:
        if isinstance(found := self[token], Audit):
            raise NotFound("This result is no batch.")
        return found

    def close(self) -> None:
        """Stop any batch, so that it removes its files."""
        batches = [each for each in list(self._by_token.values()) if isinstance(each, Batch)]
        for batch in batches:
            batch.cancel()
        for batch in batches:
            batch.wait()
