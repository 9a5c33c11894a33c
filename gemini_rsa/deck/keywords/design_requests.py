"""Requests for design combinations."""

from collections.abc import Iterator

from gemini_rsa.deck.cards import limits
from gemini_rsa.deck.keywords.grammar import parse_items
from gemini_rsa.deck.keywords.values import choice, number_list, only, whole
from gemini_rsa.model.options import DesignRequest, Options
from gemini_rsa.model.structure import Structure
from gemini_rsa.model.tables import CUTS, DRIFTS, REQUESTED_TABLES, STOREY_FORCES

_KINDS = {"elements": "", "cut": CUTS.name, "drift": DRIFTS.name, "storeys": STOREY_FORCES.name}  # by key


def parse_design(text: str) -> DesignRequest:
    """The request in the text of *DESIGN or --design."""
    words, pairs = parse_items(text)
    only(pairs, ("group", *_KINDS, "forces", "static"))
    keys = [key for key in _KINDS if key in pairs]
    if not keys or "forces" not in pairs:
        raise ValueError(
            "it needs elements= and forces=, such as elements=1,5-9 forces=r1_i,m2_i; "
            "cut=, drift= or storeys= may stand for elements="
        )
    key, kind = keys[0], _KINDS[keys[0]]
    if others := keys[1:] or ["group"] * bool(kind and "group" in pairs):
        raise ValueError(f"{key}= and {others[0]}= need a request each")
    has_names = kind in (CUTS.name, DRIFTS.name)
    names = tuple(" ".join(name.split()) for name in pairs[key].split(",")) if has_names else ()
    if len(set(names)) < len(names):
        raise ValueError(f"name each {key} once")
    forces = tuple(pairs["forces"].lower().split(","))
    if len(set(forces)) < len(forces) or len(forces) > limits.DESIGN_FORCES:
        raise ValueError(f"name each force once, and at most {limits.DESIGN_FORCES}")
    extras = [choice(word, ["permutations", "concurrent"]) for word in words]
    return DesignRequest(
        group=0 if kind else whole(pairs.get("group", "1"), 1),
        elements=() if has_names else number_list(pairs[key]),
        forces=forces,
        static_case=whole(pairs.get("static", "0")),
        permutations="permutations" in extras,
        concurrent="concurrent" in extras,
        kind=kind,
        names=names,
    )


def design_faults(request: DesignRequest, structure: Structure, options: Options) -> Iterator[str]:
    """Each thing that the request names and the problem lacks, in words."""
    yield from _missing_requests(request, options) if request.kind else _missing_elements(request, structure)
    if request.static_case > structure.loads.cases:
        yield f"static case {request.static_case}, but LL is {structure.loads.cases}"


def _missing_elements(request: DesignRequest, structure: Structure) -> Iterator[str]:
    if request.group > len(structure.groups):
        yield f"group {request.group}, but the model has {len(structure.groups)}"
        return
    group = structure.groups[request.group - 1]
    if max(request.elements) > len(group):
        yield f"{group.kind} {max(request.elements)}, but group {request.group} has {len(group)}"
    for force in request.forces:
        if force not in group.results.names:
            yield f"the force {force!r}, but a {group.kind} has {', '.join(group.results.names)}"


def _missing_requests(request: DesignRequest, options: Options) -> Iterator[str]:
    table = REQUESTED_TABLES[request.kind]
    known = [own.name for own in getattr(options, table.name)] if table.has_names else []
    for name in request.names:
        if name not in known:
            yield f"the {table.noun} {name!r}, but the problem has {', '.join(map(repr, known)) or 'none'}"
    storeys = len(options.storeys.levels) - 1 if options.storeys else 0
    if max(request.elements, default=0) > storeys:
        yield f"storey {max(request.elements)}, but the problem has {storeys}"
    for force in request.forces:
        if force not in table.names:
            yield f"the force {force!r}, but a {table.noun} has {', '.join(table.names)}"
