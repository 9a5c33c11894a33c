"""A module an element type. Each turns a whole group into arrays at once."""

from collections.abc import Callable
from typing import Any

from gemini_rsa.elements import beam, pipe, truss
from gemini_rsa.elements.members import Members
from gemini_rsa.model.structure import Nodes

# Support springs have one node, and are handled apart so that 1e20 can stand beside ordinary members.
MEMBER_TYPES: dict[str, Callable[[Any, Nodes], Members]] = {
    "truss": truss.members,
    "beam": beam.members,
    "pipe": pipe.members,
}
