"""All that `reliability` may use of the beam beside the public names of `composite_fe.beam`.

These names are no promise to users.
"""

from composite_fe.beam.en1994.connection import ConnectionTable, connection_table, full_load_factor
from composite_fe.beam.en1994.design_values import default_factors
from composite_fe.beam.en1994.layouts import LAYOUT_KEYS, most_rows, with_rows
from composite_fe.beam.en1994.partial_connection import DEGREE_A, DEGREE_B, LEAST_DEGREE
from composite_fe.beam.en1994.plastic_formula import linearise_span
from composite_fe.beam.en1994.steel_checks import bare_steel_share, casting_faults, section_faults
from composite_fe.beam.en1994.steel_reserve import SteelReserve
from composite_fe.beam.en1994.studs import height_factor
from composite_fe.beam.model.connectors import DUCTILE_SLIP
from composite_fe.beam.model.fields import (
    CONNECTOR_FIELDS,
    Fields,
    connector_positions,
    connector_values,
    with_following_strengths,
)
from composite_fe.beam.model.loads import LOAD_UNITS
from composite_fe.beam.model.modes import FAILURE_MODES, PEAK_LOAD, connector_law
from composite_fe.beam.model.sampling import checked_samples, field_range, sampled_fields
from composite_fe.beam.solver.approximation import approximations
from composite_fe.beam.solver.batch import solve_request
from composite_fe.beam.solver.condensed import CondensedJoint, condense_joint
from composite_fe.beam.solver.discretisation import mesh_warnings
from composite_fe.beam.solver.gradients import differenced_fields
from composite_fe.beam.solver.sample_solver import Request, WeakestLink
