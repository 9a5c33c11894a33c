"""Requests for design combinations."""

from collections.abc import Iterator

from gemini_rsa.deck.cards import limits
from gemini_rsa.deck.keywords.values import choice, number_list, only, whole
from gemini_rsa.model.options import DesignRequest
from gemini_rsa.model.structure import Structure


def parse_design(text: str) -> DesignRequest:
    """The request in the text of *DESIGN or --design."""
    from gemini_rsa.deck.keywords.grammar import parse_items  # few decks need pyparsing

    words, pairs = parse_items(text)
    only(pairs, ("group", "elements", "forces", "static"))
    if not {"elements", "forces"} <= set(pairs):
        raise ValueError("it needs elements= and forces=, such as elements=1,5-9 forces=r1_i,m2_i")
    forces = tuple(pairs["forces"].lower().split(","))
    if len(set(forces)) < len(forces) or len(forces) > limits.DESIGN_FORCES:
        raise ValueError(f"name each force once, and at most {limits.DESIGN_FORCES}")
    return DesignRequest(
        group=whole(pairs.get("group", "1"), 1),
        elements=number_list(pairs["elements"]),
        forces=forces,
        static_case=whole(pairs.get("static", "0")),
        permutations=bool([choice(word, ["permutations"]) for word in words]),
    )


def design_faults(request: DesignRequest, structure: Structure) -> Iterator[str]:
    """Each thing that the request names and the structure lacks, in words."""
    if request.group > len(structure.groups):
        yield f"group {request.group}, but the model has {len(structure.groups)}"
        return
    group = structure.groups[request.group - 1]
    if max(request.elements) > len(group):
        yield f"{group.kind} {max(request.elements)}, but group {request.group} has {len(group)}"
    for force in request.forces:
        if force not in group.results.names:
            yield f"the force {force!r}, but a {group.kind} has {', '.join(group.results.names)}"
    if request.static_case > structure.loads.cases:
        yield f"static case {request.static_case}, but LL is {structure.loads.cases}"
