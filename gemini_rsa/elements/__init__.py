"""A module an element type. Each declares a subclass of ElementGroup, which works on a whole group at once."""

from gemini_rsa.elements import solids, surfaces
from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.pipe import PipeGroup
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.truss import TrussGroup
from gemini_rsa.model.governing import measures_in
from gemini_rsa.model.structure import ElementGroup
from gemini_rsa.model.tables import ACCELERATIONS, BASE_SHEAR, DISPLACEMENTS, REACTIONS, REQUESTED_TABLES

ELEMENT_TYPES: tuple[type[ElementGroup], ...] = (
    BeamGroup,
    PipeGroup,
    TrussGroup,
    SpringGroup,
    *surfaces.TYPES,
    *solids.TYPES,
)

ELEMENT_TABLES = {t.name: t for own in ELEMENT_TYPES for t in (own.results, own.derived_results) if t}
TABLE_TYPES = ELEMENT_TABLES | {t.name: t for t in (REACTIONS, DISPLACEMENTS, ACCELERATIONS, BASE_SHEAR)}
TABLE_TYPES |= REQUESTED_TABLES
MEASURES = measures_in(TABLE_TYPES.values())  # each has one governing value in a report
