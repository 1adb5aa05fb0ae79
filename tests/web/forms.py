"""Forms sent through Flask's test client, and what the pages then show."""

import time
from io import BytesIO

from tests.report.markup import by_id, parse, result, text
from tests.support.projects import SLIDES

MARKUP = "<img src=x onerror=alert(1)>"


def file(path, name=None):
    return BytesIO(path.read_bytes()), name or path.name


def send(client, to="/results", **form):
    return ended(client, client.post(to, data=form, follow_redirects=True))


def ended(client, response):
    """The last response, once any batch has ended."""
    while "<progress" in response.text:
        time.sleep(0.05)
        response = client.get(response.request.path)
    return response


def answer(client, response, **form):
    """From the page of this response, which has an address of its own even after a refusal."""
    action = by_id(parse(response.text), "answers").find("form").get("action")
    return send(client, action, **form)


def slides_address(client):
    return client.post("/results", data={"files": file(SLIDES)}).location


def cost(response):
    return result(parse(response.text), "relevant_cost")


def rows_of(response):
    return [text(row) for row in parse(response.text).iterfind(".//tbody/tr")]
