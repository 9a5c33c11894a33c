"""Decks for the reader's tests, and ways to edit and compare them."""

import dataclasses
from pathlib import Path

import numpy as np
import pytest

from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.model.diagnostics import InputError

ROOT = Path(__file__).parent.parent
EXAMPLE = (ROOT / "decks/five_storey.inp").read_text()

# Every kind of element and nearly every card.
MIXED = """\
Frame with a pipe at 70°F
   10    4    2    3    3
    1    1    1    1    1    1    1       0.0       0.0       0.0           70.0
    2                                     0.0      10.0       0.0           70.0
    5                                     0.0      40.0       0.0    1     100.0
    6    5    5    5    5    5    5       5.0      40.0       0.0          100.0
    7                                    10.0      50.0       0.0          100.0
    8                                    30.0      50.0       0.0          100.0
    9    1    1    1    1    1    1      30.0      60.0       0.0
   10    1    1    1    1    1    1      20.0       0.0       0.0
    1    1    1
    1    2.9E07    6.5E-6    7.3E-4       2.5     0.283

      -1.0

                 1.0
    1   10    5    1      70.0
    2    4    2    1    1
    1    2.9E07       0.3
    2      20.0                          50.0     300.0     400.0
    1      10.0       8.0       7.0       5.0      30.0      40.0

      -1.0

    1       1.0       2.0
            3.0       4.0
    1    1    2   10    1    1    1
    4    4    5   10    1    2                    000011000001
    7    2
       1.0
    8    9                   1                 0.1               1.0E5
    7    1    2    1   10    0    1
   12    2    1    2    1    1
    1    2carbon steel, A106
      70.0    2.9E07       0.3    6.0E-6
     200.0    2.8E07       0.3    6.5E-6
    1       3.5     0.216              0.7728          3 inch
    7

      -1.0

                 1.0

   1B    5    7    1    1      70.0     150.0
      10.0   TI       0.0      50.0       0.0
   2T    7    8    1    1      70.0     150.0       0.0       0.0       1.0
    3
    5    0       2.5       2.5       2.5
    8    0       1.5       1.5       1.5
    7    2      50.0
       1.0
                 1.0
   -1    1                    200.0
    2    1    1    2    1    1                             3
    1    1    2    1      10.0
      0.02      0.03      0.04
      0.02      0.05
horizontal
       1.0       2.0    3     386.4
      0.02       0.3
       0.2       0.9
       2.0       0.1
vertical, by frequency
       1.0       1.0    3     386.4    1
       0.5       0.1
       5.0       0.6
      50.0       0.2
    1    2    1
                40.0
    1    2    1
       8.0       9.0       8.0
     231.8      77.3     231.8
*SPATIAL 100-40-40 vertical=y
*DESIGN group=2 elements=1,3-4 forces=r1_i,m3_j static=1 permutations
"""

SAP4 = """\
Cantilever for SAP IV
    4    1    0    2    3
    1    1    1    1    1    1    1       0.0       0.0       0.0
    2                                     0.0      50.0       0.0
    3                                     0.0     100.0       0.0
    4    1    1    1    1    1    1      10.0       0.0       0.0
    2    2    1    0    1
    1    2.9E07       0.3
    1      10.0                           5.0      30.0      40.0



    1    1    2    4    1    1
    2    2    3    4    1    1
    2    0       1.5                 1.5
    3    0       2.5                 2.5


    0    0   16    1.0E-5
       1.0                0.67    1
ground motion
    3     386.4
      0.01       0.3
       0.2       0.9
       5.0       0.1


"""

STATIC = """\
Bar under two loads
    2    1    2    0    0
    1    1    1    1    1    1    1       0.0       0.0       0.0
    2    0    1    1    1    1    1     100.0       0.0       0.0
    1    1    1
    1    2.9E07                           2.5
       1.0



    1    1    2    1
    2
    2    1      50.0
    2    2     -20.0

       1.5
"""

# Types 6, 3 and 4, with generation, triangles, two materials, two temperatures and blank cards.
SURFACES = """\
Walls
    9    3    1    0    0
    1    1    1    1    1    1    1       0.0       0.0       0.0           20.0
    4    1    1    1    1    1    1       0.0       6.0       0.0    1      20.0
    5                                     0.0       0.0       2.0           60.0
    8                                     0.0       6.0       2.0    1      60.0
    9                                     0.0       1.0       3.0           80.0
    6    4    2
         2                        2400.0    1.0E-5    2.0E-5
    3.0E10     6.0E9       0.0    3.0E10       0.0    1.2E10
         1                        2500.0
    2.0E10     4.0E9     1.0E9    3.0E10    -1.0E9    1.0E10
       1.0



     -9.81
    1    1    2    6    5              1       0.2     500.0      10.0       5.0
    4    5    6    9              2            0.3
    3    3    2    2
    1    2   25000.0    2500.0      30.0
       0.0    3.0E10    3.0E10    3.0E10       0.2       0.2       0.2   1.25E10

     100.0    2.0E10    2.0E10    2.0E10       0.2       0.2       0.2     8.0E9
    1.0E-5    1.0E-5    1.0E-5
    2                  800.0
       0.0    1.0E10    1.0E10                 0.3                         4.0E9

       1.0       1.0                          -1.0



    1    1    2    6    5    1      15.0     200.0   20            0.1
    3    5    6    9    9    2                       20           0.05
    4    2    1    1    1    1
    1    1             100.0
       0.0     1.0E9     1.0E9     1.0E9      0.25      0.25      0.25     4.0E8
    1.0E-5    1.0E-5    1.0E-5

       1.0


    1    1    2    6    5    1                        8    2
    2    3    4    8    7    1
    0
       1.0
"""
SAMPLES = {"example": EXAMPLE, "mixed": MIXED, "sap4": SAP4, "static": STATIC, "surfaces": SURFACES}


def read(text, files=None, **settings):
    """The problems of a deck given as text or bytes, with other files by name."""
    contents = {"deck.inp": text, **(files or {})}

    def load(path):
        content = contents[str(path)]
        return content.encode() if isinstance(content, str) else content

    return read_deck("deck.inp", ReadSettings(**settings), load).problems


def errors(text, files=None, **settings):
    with pytest.raises(InputError) as caught:
        read(text, files, **settings)
    return [found for found in caught.value.diagnostics if found.severity == "error"]


def remarks(problems):
    return [found.code for problem in problems for found in problem.diagnostics]


def edit(text, old, new):
    assert text.count(old) == 1, f"{old!r} occurs {text.count(old)} times"
    return text.replace(old, new)


def plain(value):
    """Everything that an analysis depends on, as nested lists that compare with ==."""
    if dataclasses.is_dataclass(value):
        names = [
            f.name for f in dataclasses.fields(value) if f.name not in ("diagnostics", "place", "origins")
        ]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, np.ndarray):
        return value.tolist()
    return [plain(item) for item in value] if isinstance(value, tuple | list) else value
