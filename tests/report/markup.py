"""A page as a tree of elements, to ask what a reader would find where."""

from html.parser import HTMLParser
from xml.etree.ElementTree import Element, SubElement

_NEVER_CLOSED = {"meta", "link", "input", "col"}


class _Builder(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("page")]

    def handle_starttag(self, tag, attrs):
        element = SubElement(self.open[-1], tag, {name: value or "" for name, value in attrs})
        if tag not in _NEVER_CLOSED:
            self.open.append(element)

    def handle_endtag(self, tag):
        while self.open.pop().tag != tag:
            pass

    def handle_data(self, data):
        SubElement(self.open[-1], "words").text = data


def parse(html):
    builder = _Builder()
    builder.feed(html)
    return builder.open[0]


def text(element):
    return " ".join(" ".join(element.itertext()).split())


def by_id(page, name):
    return page.find(f".//*[@id='{name}']")


def result(page, name):
    return text(page.find(f".//*[@data-result='{name}']"))
