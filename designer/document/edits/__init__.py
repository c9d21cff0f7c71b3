"""Changes to a project, as pure functions. What cannot be done raises `InputError`."""

from designer.document.edits.adding import add_facility, add_part, free_id, set_flow
from designer.document.edits.arranging import align, distribute, group, ungroup, with_groups
from designer.document.edits.copying import paste
from designer.document.edits.moving import lock, move, place, resize, slide, turn, unplace
from designer.document.edits.parts import part, update
from designer.document.edits.references import delete, rename
from designer.document.edits.units import convert_units, scaled_facility
