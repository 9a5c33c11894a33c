"""*GROUP: supports that move together."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.stream import CardStream
from gemini_rsa.deck.keywords.lines import Keyword, reporting
from gemini_rsa.deck.keywords.values import number_list, only, real, whole
from gemini_rsa.deck.seismic.spectra import Draft
from gemini_rsa.elements.spring import springs_of
from gemini_rsa.model.arrays import AXES, TRANSLATIONS, Bools
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.structure import NONE, Structure
from gemini_rsa.model.wording import listed

_MOVEMENTS = ("dx", "dy", "dz")
_ACROSS = 1e-6  # a spring whose direction has less than this along an axis lies across it, but for rounding


def read_groups(
    stream: CardStream, keywords: Sequence[Keyword], draft: Draft, structure: Structure
) -> tuple[SupportGroup, ...]:
    """The support groups. Every support that resists a direction in which the ground moves must be in exactly one."""
    if not keywords:
        return ()
    resisted = {"spring": _resisted_by_springs(structure), "node": _resisted_by_nodes(structure)}
    owners = {noun: np.full(len(axes), NONE) for noun, axes in resisted.items()}
    groups: list[SupportGroup] = []
    for keyword in keywords:
        with reporting(stream, "E256", "group", keyword.place):
            group = _parse(keyword, draft.directions)
            if any(group.name.lower() == other.name.lower() for other in groups):
                raise ValueError(f"there is already a group named {group.name}")
            for noun, members in (("spring", group.springs), ("node", group.nodes)):
                owner = owners[noun]
                if members and max(members) >= len(owner):
                    raise ValueError(f"{noun} {max(members) + 1} is named, but the model has {len(owner)}")
                if taken := [row for row in members if owner[row] != NONE]:
                    raise ValueError(f"{noun} {taken[0] + 1} is already in {groups[owner[taken[0]]].name}")
            if free := [row + 1 for row in group.nodes if not structure.nodes.fixed[row].any()]:
                raise ValueError(
                    f"nodes= is for restrained nodes, but nothing is fixed at {listed(free, 'node')}"
                )
            owners["spring"][list(group.springs)] = owners["node"][list(group.nodes)] = len(groups)
            groups.append(group)
            for axis, number in zip("XYZ", group.spectra, strict=True):
                if axis.lower() in keyword.pairs:
                    draft.named[f"direction {axis} of group {group.name}"] = (number, keyword.place)
    moves = [
        any((group.spectra[axis] and factor) or group.movement[axis] for group in groups)
        for axis, factor in enumerate(draft.factors)
    ]
    for noun, axes in resisted.items():
        left = np.flatnonzero(axes[:, moves].any(axis=1) & (owners[noun] == NONE))
        if len(left) and not stream.errors:
            hint = (
                f"every support that resists {' or '.join(compress(AXES, moves))} must be in one group; "
                "springs count through all their groups"
            )
            stream.add("E256", f"no support group holds {listed(left + 1, noun)}", keywords[0].place, hint)
    return tuple(groups)


def _parse(keyword: Keyword, inherited: Sequence[int]) -> SupportGroup:
    pairs = keyword.pairs
    only(pairs, ("springs", "nodes", *catalogue.XYZ, *_MOVEMENTS))
    if len(keyword.words) != 1 or not keyword.words[0] or not {"springs", "nodes"} & set(pairs):
        raise ValueError("it needs one name, and springs= or nodes=, as in *GROUP upper springs=1,5-9 x=1")
    springs, nodes = (
        tuple(n - 1 for n in number_list(pairs[key])) if key in pairs else () for key in ("springs", "nodes")
    )
    spectra = tuple(
        whole(pairs.get(axis, str(number))) for axis, number in zip(catalogue.XYZ, inherited, strict=True)
    )
    movement = tuple(real(pairs.get(key, "0")) for key in _MOVEMENTS)
    return SupportGroup(keyword.words[0], springs, nodes, spectra, movement)


def _resisted_by_springs(structure: Structure) -> Bools:
    """(springs, 3): the axes along which each resists translation."""
    springs = springs_of(structure)
    along, _ = springs.stiffness.T
    return (along > 0)[:, None] & (np.abs(springs.direction) > _ACROSS)


def _resisted_by_nodes(structure: Structure) -> Bools:
    """(nodes, 3): the fixed translations, but for those of nodes that only mark a direction."""
    nodes = structure.nodes
    attached = np.count_nonzero(structure.masses[:, TRANSLATIONS], axis=1) > 0
    for named in (nodes.master, *(group.joined_nodes for group in structure.groups)):
        attached[named[named != NONE]] = True
    return attached[:, None] & nodes.fixed[:, TRANSLATIONS]
