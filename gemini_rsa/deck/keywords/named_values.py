"""Requests that name single results: the text of *EXPLAIN, --explain and --peak."""

from collections.abc import Iterator
from dataclasses import replace

from gemini_rsa.deck.keywords.design_requests import design_faults, parse_design
from gemini_rsa.deck.keywords.values import number_list, only
from gemini_rsa.model.options import DesignRequest, Options
from gemini_rsa.model.structure import Structure
from gemini_rsa.model.tables import (
    ACCELERATIONS,
    BASE_SHEAR,
    DISPLACEMENTS,
    REACTIONS,
    STOREY_DRIFTS,
    STOREY_FORCES,
    TableType,
)

MOST_VALUES = 1000  # in one request
OF_NODES = (DISPLACEMENTS, ACCELERATIONS, REACTIONS)
_SUBJECTS = ("elements", "nodes", "cut", "drift", "storeys")


def parse_values(text: str) -> tuple[DesignRequest, ...]:
    """A request for each table that the text names columns of."""
    from gemini_rsa.deck.keywords.grammar import parse_items  # few decks need pyparsing

    words, pairs = parse_items(text)
    only(pairs, ("group", *_SUBJECTS, "forces"))
    is_base = [word.lower().replace("_", "-") for word in words] == ["base-shear"]
    if words and not is_base:
        raise ValueError(f"{words[-1]!r} has no meaning here")
    if "forces" not in pairs or is_base + sum(key in pairs for key in _SUBJECTS) != 1:
        raise ValueError(
            "it needs forces= and one of elements=, nodes=, cut=, drift=, storeys= and base-shear, "
            "such as group=1 elements=3 forces=m2_i"
        )
    if "group" in pairs and "elements" not in pairs:
        raise ValueError("group= goes with elements=")
    forces = tuple(dict.fromkeys(pairs["forces"].lower().split(",")))
    if is_base:
        requests = _by_table((1,), forces, (BASE_SHEAR,))
    elif "nodes" in pairs:
        requests = _by_table(number_list(pairs["nodes"]), forces, OF_NODES)
    elif "storeys" in pairs:
        requests = _by_table(number_list(pairs["storeys"]), forces, (STOREY_FORCES, STOREY_DRIFTS))
    else:
        requests = (parse_design(text),)
    if len(requests[0].rows) * len(forces) > MOST_VALUES:
        raise ValueError(f"it names more than {MOST_VALUES:,} values")
    return requests


def _by_table(
    numbers: tuple[int, ...], forces: tuple[str, ...], tables: tuple[TableType, ...]
) -> tuple[DesignRequest, ...]:
    known = [name for table in tables for name in table.names]
    if unknown := [name for name in forces if name not in known]:
        raise ValueError(f"{unknown[0]!r} is not one of {', '.join(known)}")
    named = {table.name: tuple(name for name in forces if name in table.names) for table in tables}
    return tuple(DesignRequest(0, numbers, own, kind=kind) for kind, own in named.items() if own)


def value_faults(request: DesignRequest, structure: Structure, options: Options) -> Iterator[str]:
    """Each thing that the request names and the problem lacks, in words."""
    if request.kind in (table.name for table in OF_NODES):
        if max(request.elements) > len(structure.nodes):
            yield f"node {max(request.elements)}, but the model has {len(structure.nodes)}"
    elif request.kind != BASE_SHEAR.name:
        derived = (
            structure.groups[request.group - 1].derived_results
            if 0 < request.group <= len(structure.groups)
            else None
        )
        also = derived.names if derived and not derived.static_only else ()
        plain = replace(request, forces=tuple(name for name in request.forces if name not in also))
        yield from design_faults(plain, structure, options)
