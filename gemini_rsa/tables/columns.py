"""What each column of a table of results holds, by its heading."""

import re
from dataclasses import dataclass

from gemini_rsa.files.delimited import DelimitedTable, looks_like_number
from gemini_rsa.files.header.headings import name_and_unit
from gemini_rsa.model.diagnostics import InputError

_ROLES = {
    name: role
    for role, names in {
        "mode": ("mode", "mode no", "mode number"),
        "direction": ("direction", "dir"),
        "frequency": ("frequency", "freq", "omega"),
        "period": ("period",),
        "damping": ("damping", "damping ratio", "zeta"),
        "alpha": ("alpha",),
        "sa": ("sa",),
        "value": ("value", "response"),
    }.items()
    for name in names
}
_SHORT = {("f", "hz"): "frequency", ("t", "s"): "period", ("t", "sec"): "period"}
_BY_DIRECTION = {"rx": 0, "ry": 1, "rz": 2, "rxy": 3}
_LABEL = re.compile(
    r"(quantity|name|label|id|case|group|element|member|beam|node|joint|end|station|stor(e?)y|level|location"
    r"|component|dof|units?)( (id|no|number|name))?"
)


@dataclass(frozen=True)
class ColumnRoles:
    """Responses stand in a column of values, in the columns Rx, Ry and Rz, or in a column a quantity."""

    at: dict[str, int]  # the column of each role
    labels: list[int]
    label_names: tuple[str, ...]
    responses: list[int]
    suffixes: list[tuple[str, ...]]  # what each column of responses adds to a row's label
    directions: list[int]  # of each column of responses, where the headings give them


def is_header(cells: list[str]) -> bool:
    """Whether a row of cells heads a table by mode or by direction."""
    roles = set(map(_role, cells))
    by_mode = "mode" in roles and bool(roles & {"frequency", "period", "value"})
    return (
        by_mode or "direction" in roles or len({name_and_unit(c)[0] for c in cells} & set(_BY_DIRECTION)) > 1
    )


def layout_of(table: DelimitedTable) -> ColumnRoles:
    """What each column holds. Every fault of the header is reported at once."""
    headings = table.header.cells
    names, roles = [name_and_unit(cell)[0] for cell in headings], [_role(cell) for cell in headings]
    at = {role: column for column, role in enumerate(roles) if role}
    others = [column for column, role in enumerate(roles) if not role and not _LABEL.fullmatch(names[column])]
    # Beside a column of directions, Rx is a rotation or a reaction like any other quantity.
    by_direction = (
        [c for c in others if names[c] in _BY_DIRECTION] if not {"direction", "value"} & set(at) else []
    )
    responses = [at["value"]] if "value" in at else by_direction or others
    labels = [column for column, role in enumerate(roles) if not role and column not in responses]
    keys = [roles[c] or (names[c] if c in by_direction else headings[c]) for c in range(len(headings))]
    unknown = [c for c in others if c in labels and all(looks_like_number(row.cell(c)) for row in table.rows)]
    of_modes = sorted({"frequency", "period", "damping", "alpha"} & set(at))
    faults = [
        *(f"column {column + 1} has no heading" for column in responses if not headings[column]),
        *(f"the header has {key!r} twice" for key in keys if keys.count(key) > 1),
        *(
            f"column {table.name(c)} holds numbers, but is no response and no label such as 'element'"
            for c in unknown
        ),
        *(
            f"the column {role!r} needs a column 'mode'"
            for role in [*of_modes, "sa"]
            if role in at and "mode" not in at
        ),
    ]
    if "mode" in at and not {"frequency", "period"} & set(at):
        faults.append("a table by mode needs a column 'frequency' or 'period'")
    if not responses:
        faults.append("the table has no column of responses")
    if faults:
        raise InputError(*(table.error("E540", fault, table.header) for fault in dict.fromkeys(faults)))
    label_names = tuple(headings[column] for column in labels)
    suffixes: list[tuple[str, ...]] = [()] * len(responses)
    if responses is others or not labels:
        label_names += ("column" if "quantity" in names else "quantity",)
        suffixes = [("R" if by_direction else headings[column],) for column in responses]
    return ColumnRoles(
        at, labels, label_names, responses, suffixes, [_BY_DIRECTION[names[c]] for c in by_direction]
    )


def _role(heading: str) -> str:
    name, unit = name_and_unit(heading)
    return _ROLES.get(name) or _SHORT.get((name, unit), "")
