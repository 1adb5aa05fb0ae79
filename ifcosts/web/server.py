"""Serves the page to this computer alone, until it is stopped."""

import logging
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from io import BytesIO

from flask import Request
from waitress.server import create_server

from ifcosts.schema import Refusal
from ifcosts.web.app import create_app
from ifcosts.web.pages import MAX_UPLOAD_MEGABYTES
from ifcosts.web.results import Results

_HOST = "127.0.0.1"
_THREADS = 8
# Up to here the page itself explains that an upload is too large; past it, waitress turns it away.
_LARGEST_REQUEST = 2 * MAX_UPLOAD_MEGABYTES * 2**20


class _RequestInMemory(Request):
    def _get_file_stream(self, *_: object, **__: object) -> BytesIO:
        return BytesIO()


def serve(port: int, on_ready: Callable[[str], None]) -> None:
    """`on_ready` is given the page's address. Port 0 is any that is free."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short wait is no news
    with _listener(port) as listener, closing(Results()) as results, suppress(KeyboardInterrupt):
        # Left to themselves, Flask and waitress each put anything large in a temporary file.
        app = create_app(results)
        app.request_class = _RequestInMemory
        server = create_server(
            app,
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=_LARGEST_REQUEST,
            inbuf_overflow=sys.maxsize,
            outbuf_overflow=sys.maxsize,
        )
        _stop_tidily_on_any_signal()
        on_ready(f"http://{_HOST}:{listener.getsockname()[1]}/")
        server.run()


def _listener(port: int) -> socket.socket:
    """Bound here because, on Windows, waitress would share a port that is already in use."""
    try:
        return socket.create_server((_HOST, port))
    except OSError as error:
        raise Refusal.because(
            f"Port {port} is in use, or you may not use it.",
            "Choose another with --port, or leave that out to get a free one.",
        ) from error


def _stop_tidily_on_any_signal() -> None:
    """A closed terminal or a shutdown then does what Ctrl-C does.

    SIGINT is among them because a shell starts a background job with it ignored.
    """
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if number := getattr(signal, name, None):
            signal.signal(number, signal.default_int_handler)
