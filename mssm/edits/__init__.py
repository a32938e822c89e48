"""Edits of a scenario. Each returns a new one, or raises `InputError` and leaves the old as it was."""

from mssm.edits.missions import (
    drop_one_mission,
    put_back,
    set_crews,
    set_lock,
    set_mission,
    set_needs,
    take_out,
)
from mssm.edits.names import (
    add_aircraft,
    add_mission_type,
    add_subsystem,
    remove_aircraft,
    remove_mission_type,
    remove_subsystem,
    rename_aircraft,
    rename_mission_type,
    rename_subsystem,
    without_fleet,
)
from mssm.edits.times import set_start, set_time_zone
from mssm.edits.write_ups import (
    add_write_up,
    cannibalise,
    deliver_all_parts,
    donors,
    edit_write_up,
    set_cells,
    set_part,
    set_write_up,
)

__all__ = [
    "add_aircraft",
    "add_mission_type",
    "add_subsystem",
    "add_write_up",
    "cannibalise",
    "deliver_all_parts",
    "donors",
    "drop_one_mission",
    "edit_write_up",
    "put_back",
    "remove_aircraft",
    "remove_mission_type",
    "remove_subsystem",
    "rename_aircraft",
    "rename_mission_type",
    "rename_subsystem",
    "set_cells",
    "set_crews",
    "set_lock",
    "set_mission",
    "set_needs",
    "set_part",
    "set_start",
    "set_time_zone",
    "set_write_up",
    "take_out",
    "without_fleet",
]
