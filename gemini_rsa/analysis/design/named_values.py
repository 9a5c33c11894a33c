"""Single values of a spectrum case, and the signed responses behind them."""

from collections.abc import Iterator, Sequence

import numpy as np

from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.response.states import States
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.governing import TableValue
from gemini_rsa.model.options import DesignRequest
from gemini_rsa.model.results import Case


def signed_row(value: TableValue, every: Sequence[Quantities], states: States) -> Floats:
    """(columns, states): the signed responses of the value's row, or of the row that it is derived from."""
    table, row, column = value
    own = next(q for q in every if (q.group == table.group if table.group else q.kind == table.kind))
    if table.between is not None:  # a storey's drift is that of its governing pair of nodes
        row = int(np.argmax((own.ids == table.ids[row]) & (own.points == table.between[row, column])))
    return own.evaluate(states, np.array([row]))[0]


def named_values(request: DesignRequest, case: Case) -> Iterator[TableValue]:
    """Each of the request's forces in each of its rows. Of a surface or solid, that is its centre."""
    tables = [table for table in case.tables if request.reads(table.kind, table.group)]
    for label in request.rows:
        if not any(
            label in table.labels for table in tables
        ):  # no support, or a storey with no pair of nodes
            what = request.kind.replace("_", " ")
            raise InputError(Diagnostic("E465", f"the table of {what} has no row for {label}"))
        for name in request.forces:
            table = next(table for table in tables if name in table.columns)
            yield TableValue(table, int(table.rows_of([label])[0]), table.columns.index(name))
