"""The note that a group was read by cards which are known only from memory."""

from gemini_rsa.deck.cards.stream import CardValues
from gemini_rsa.elements.surfaces.group import SurfaceGroup
from gemini_rsa.model.structure import Nodes


def note_recalled(control: CardValues, group: SurfaceGroup, nodes: Nodes, what: str) -> None:
    """Give the group's mass and volume, so that a misread shows."""
    if not control.stream.errors:
        mass, volume = group.masses(nodes).sum(), group.volumes(nodes).sum()
        message = (
            f"{what} are recalled, not documented: as read, this group of {len(group)} {group.kind} elements "
            f"has mass {mass:.6g} and volume {volume:.6g}{' in one radian' * group.is_axisymmetric}"
        )
        hint = "check those, or the cards against the SAP IV User's Guide (UG-0026, DTIC AD-A266907)"
        control.stream.add("N230", message, control.place(), hint)
