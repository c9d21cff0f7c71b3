"""Turns the means of transport that tables name into a project's vehicles."""

from dataclasses import replace

from designer.formats.tables.machine_words import vehicle_type
from designer.formats.tables.names import match_key
from designer.formats.tables.words import plain
from solvers.formatting import figure, quoted
from solvers.model import VEHICLE_LIBRARY, Project, Vehicle, library_vehicle, unused_name

# Its figures serve for a vehicle that is not known: what it can drive, most others can.
_FALLBACK = "forklift"
WIDTH_UNUSED = (
    "A vehicle's width counts only once distances are measured round walls or along passages."
)


class Fleet:
    """Finds each name among the project's vehicles, or else adds the library's nearest."""

    def __init__(self, project: Project) -> None:
        self._units = project.units
        self._vehicles = dict(project.vehicle)
        self._own = len(project.vehicles)
        self._ids = {match_key(text): v.id for v in project.vehicles for text in (v.id, v.label)}
        self._guessed: set[str] = set()
        self.notes: list[str] = []

    def id_of(self, name: str) -> str:
        if (key := match_key(name)) not in self._ids:
            self._ids[key] = self._matched(name).id
        return self._ids[key]

    def added_to(self, project: Project) -> Project:
        """The project with the new vehicles, and notes on what follows from them."""
        if len(vehicles := list(self._vehicles.values())) == self._own:
            return project
        # The first takes the flows that name none, so it should not be a crane or a conveyor.
        new = sorted(vehicles[self._own :], key=lambda vehicle: vehicle.id != _FALLBACK)
        project = replace(project, vehicles=(*vehicles[: self._own], *new))
        if any(flow.vehicle is None for flow in project.flows):
            self.notes.append(
                f"Flows that name no vehicle go by {quoted(project.vehicles[0].label)}."
            )
        if any(v.width and not project.traveller(v).width for v in new):
            self.notes.append(WIDTH_UNUSED)
        return project

    def _matched(self, name: str) -> Vehicle:
        exact = [v.id for v in VEHICLE_LIBRARY if match_key(name) in map(match_key, (v.id, v.name))]
        kind = exact[0] if exact else vehicle_type(name)
        # One other name may stand for a vehicle that the project had. A second is another vehicle.
        if kind in list(self._vehicles)[: self._own] and kind not in self._guessed:
            self._guessed.add(kind)
            self.notes.append(
                f"{quoted(name)} was taken for the project's {quoted(self._vehicles[kind].label)}."
            )
            return self._vehicles[kind]
        model = library_vehicle(kind or _FALLBACK, self._units)
        key = unused_name(
            model.id if exact else "-".join(plain(name).split()) or "vehicle", self._vehicles
        )
        self._vehicles[key] = vehicle = replace(
            model, id=key, name=model.name if exact else str(name)
        )
        width = f", {figure(model.width)} {self._units} wide" if model.width else ""
        if not kind:
            self.notes.append(
                f"{quoted(name)} is not in the vehicle library; it starts as a forklift{width}."
            )
        else:
            verb = "is" if exact else "was taken for"
            self.notes.append(f"{quoted(name)} {verb} the library's {model.name.lower()}{width}.")
        return vehicle
