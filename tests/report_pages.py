"""Writing an HTML report, and reading it back."""

import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np

from gemini_rsa.model.problem import Deck
from gemini_rsa.report.formats import render_run
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS


def page_of(*results, sections=DEFAULT_SECTIONS):
    return render_run("html", Deck(tuple(r.problem for r in results)), results, sections).decode()


def words(page):
    found, parser = [], HTMLParser()
    parser.handle_data = found.append
    parser.feed(re.sub(r"<(style|script)>.*?</\1>", "", page, flags=re.S))
    return " ".join(" ".join(found).split())


def pictures(page):
    """By title. Parsing proves each to be well formed."""
    trees = map(ElementTree.fromstring, re.findall(r"<svg [^>]*role.*?</svg>", page))
    return {tree.get("aria-label"): tree for tree in trees}


def points(picture, style):
    """Of the paths of a class: for marks, where each stands."""
    data = "".join(path.get("d") for path in picture.iter("path") if path.get("class") == style)
    return np.array(" ".join(re.findall(r"M([-\d. ]+?)(?=[A-Za-z]|$)", data)).split(), float).reshape(-1, 2)
