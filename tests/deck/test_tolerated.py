"""Decks as people have them give the very problems that the clean deck gives."""

import re

import pytest
from deck_samples import EXAMPLE, MIXED, SAMPLES, SAP4, edit, plain, read, remarks

from gemini_rsa.model.diagnostics import InputError


def each_line(change):
    return lambda text: "".join(f"{change(n, line)}\n" for n, line in enumerate(text.splitlines(), 1))


def records(text):
    return "".join(line.ljust(80) for line in text.splitlines())


def tabbed(_, line):
    return "".join(
        re.sub("  +$", "\t", part) if len(part) == 8 else part for part in re.findall(".{1,8}", line)
    )


def numbered(tag):
    return each_line(lambda n, line: line[:70].ljust(72) + tag(n))


SAVED_AS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "converted twice": lambda text: text.replace("\n", "\r\r\n"),
    "no last newline": lambda text: text.rstrip("\n"),
    "ctrl-z": lambda text: text + "\x1a",
    "nul padding": lambda text: text + "\0" * 100,
    "form feeds": each_line(lambda n, line: ("\f\n", "\f", "")[n % 3] * bool(line) + line),
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1", "cp1252", "cp037")
    },
    "ebcdic with its own line end": lambda text: text.replace("\n", "\x85").encode("cp037"),
    "records": records,
    "records in ebcdic": lambda text: records(text).encode("cp037"),
    "records of utf-8 bytes": lambda text: b"".join(line.encode().ljust(80) for line in text.splitlines()),
    "pasted from a pdf": lambda text: text.replace(" ", "\xa0").replace("-", "\u2212"),
    "tabs": each_line(tabbed),
    "padded": each_line(lambda _, line: line.ljust(80)),
    "text past column 80": each_line(
        lambda _, line: line if line[:1] == "*" else line.ljust(80) + "old, remark"
    ),
    "comments": each_line(lambda n, line: f"{'$#'[n % 2]} note, 1 2\n{line}"),
    "blank cards around": lambda text: "\n\n" + text + "\n\n\n",
    "a closing card": lambda text: text + "\n    0\n",
}


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("way", SAVED_AS)
def test_the_way_it_was_saved_changes_nothing(sample, way):
    assert plain(read(SAVED_AS[way](SAMPLES[sample]))) == plain(read(SAMPLES[sample]))


@pytest.mark.parametrize("tag", [lambda n: f"GEM{n:05}", lambda n: f"{10 * n:08}", lambda n: f"{10 * n:8}"])
def test_sequence_numbers_are_not_read_as_titles_or_temperatures(tag):
    assert plain(read(numbered(tag)(EXAMPLE))) == plain(read(EXAMPLE))


def test_a_lone_sequence_number_is_ignored():
    card = "    3    3    4    7    1    1"
    assert plain(read(edit(EXAMPLE, card, card.ljust(72) + "FIX 1984"))) == plain(read(EXAMPLE))


def test_tabs_earn_one_warning():
    assert remarks(read(each_line(tabbed)(EXAMPLE))) == ["W101"]


def test_the_encoding_can_be_named():
    assert read(MIXED.encode("cp437"), encoding="cp437")[0].title == "Frame with a pipe at 70°F"


def test_a_heading_that_two_editors_have_saved():
    title = "Cafe\u0301 ".encode() + "‘70°F’".encode("cp1252")
    assert read(title + MIXED[MIXED.index("\n") :].encode())[0].title == "Café ‘70°F’"


def test_letter_case_does_not_matter():
    lower, upper = (plain(read(change(MIXED))[0]) for change in (str.lower, str.upper))
    assert lower["options"] == upper["options"]
    assert lower["structure"]["groups"][3]["bend_centre"] == upper["structure"]["groups"][3]["bend_centre"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("    2    0    259.07", "2,0,259.07"),
        ("    2    0    259.07", "2,,259.07,"),
        ("    2    0    259.07", "    2, 0, 259.07"),
        ("    2    0    259.07", "2,0,259.07".ljust(72) + "GEM00220"),
        ("    2    0    259.07", "    2    0259.07"),
        ("    2    0    259.07", "    2    0 2.5907d+2"),
        ("    2    0    259.07", "    2    0   25907-2"),
        ("    1a   1    1    1    1    1    1       0.0       0.0       0.0", "1a,1,1,1,1,1,1"),
        ("    7    1    0    4    1", "7,1,0,4,1"),
        ("       0.1       0.6", "0.1,0.6"),
        ("     501.8", "501.8,"),
        ("       1.0\n\n\n\n", "       1.0\n"),
        ("       1.0\n\n\n\n", "       1.0\n\n\n\n\n\n"),
        ("     501.8", "\n     501.8"),
        ("     501.8", "     501.8\nEND"),
    ],
)
def test_other_spellings_of_a_card(old, new):
    problems = read(edit(EXAMPLE, old, new))
    assert (plain(problems), remarks(problems)) == (plain(read(EXAMPLE)), [])


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_lost_or_added_blank_card_is_never_misread(sample):
    lines, clean = SAMPLES[sample].splitlines(), plain(read(SAMPLES[sample]))
    added = [[*lines[:at], "", *lines[at:]] for at in range(len(lines))]
    lost = [lines[:at] + lines[at + 1 :] for at, line in enumerate(lines) if not line]
    accepted = 0
    for changed in added + lost:
        try:
            problems = read("\n".join(changed))
        except InputError:
            continue
        assert plain(problems) == clean
        accepted += 1
    assert accepted >= 0.6 * len(added + lost)


def test_every_added_blank_card_is_accepted_in_the_example():
    lines = EXAMPLE.splitlines()
    for at in range(len(lines)):
        assert read("\n".join([*lines[:at], "", *lines[at:]]))[1].options.zpa == (501.8, 0, 0)


def test_blank_cards_trimmed_from_the_end_are_restored_with_a_warning():
    [_, problem] = read(edit(EXAMPLE, "\n\n\n\n     501.8", "\n      25.0"))
    assert (problem.options.cutoff, remarks([problem])) == ((25, 0, 0), ["W104"])


def test_a_blank_card_1a_may_be_lost():
    blank = edit(edit(EXAMPLE, "    2    0    1    1       4.7", ""), "     501.8", "")
    assert read(blank)[1].options.correlation == "gupta-cordero"
    assert plain(read(edit(blank, "    4\n\n", "    4\n"))) == plain(read(blank))


def test_headings_may_be_blank():
    text = re.sub("(?m)^(Problem|el centro).*", "", EXAMPLE)
    assert [problem.title for problem in read(text)] == ["", ""]
    assert plain(read(text)[1].excitation.spectra[0].points) == plain(
        read(EXAMPLE)[1].excitation.spectra[0].points
    )


@pytest.mark.parametrize(
    "title", ["*** RUN 2 ***", "*Second run", "1999", "** MODAL **", "*RIGID frame, run 2"]
)
def test_odd_headings_are_still_headings(title):
    assert read(re.sub("Problem1: Part 2.*", title, EXAMPLE))[1].title == title


def test_a_spectrum_may_fall():
    lines = EXAMPLE.splitlines()
    lines[35:56] = reversed(lines[35:56])
    assert plain(read("\n".join(lines))) == plain(read(EXAMPLE))


def test_a_log_log_spectrum_may_start_at_period_0():
    text = edit(EXAMPLE, "       0.1       0.6", "       0.0       0.6")
    assert read(text, flags={"interpolation": "log-log"})[1].excitation.spectra[0].period[0] == 0


def test_a_sap4_spectrum_may_start_with_a_blank_point():
    points = read(edit(SAP4, "      0.01       0.3", ""))[0].excitation.spectra[0].points
    assert points.tolist() == [[0, 0], [0.2, 0.9], [5, 0.1]]
