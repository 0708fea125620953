"""What a name stands for: a plant for its turbines, and a compliance aggregate for its units (K3, K4)."""

from collections.abc import Iterator

from timeline.case.resources import CombinedCycle
from timeline.case.schema import Case


def plants(case: Case) -> Iterator[CombinedCycle]:
    return (resource for resource in case.resources if isinstance(resource, CombinedCycle))


def turbines(plant: CombinedCycle) -> list[str]:
    return [*(unit.combustion_turbine.name for unit in plant.pseudo_units), plant.steam_turbine.name]


def stations(case: Case) -> dict[str, list[str]]:
    """The physical units of each plant and of each aggregate."""
    of_plant = {plant.name: turbines(plant) for plant in plants(case)}
    return of_plant | {
        aggregate.name: [unit for name in aggregate.resources for unit in of_plant.get(name, [name])]
        for aggregate in case.compliance_aggregates
    }


def physical_units(case: Case, name: str) -> list[str]:
    return stations(case).get(name, [name])


def advised(case: Case) -> list[str]:
    """T5: whose advisories are kept. A pseudo-unit's come with its turbines', and a plant's with all its parts'."""
    wanted = case.settings.real_time.advisories
    if wanted == "none":
        return []
    parts = {resource.name: [resource.name] for resource in case.resources}
    for plant in plants(case):
        parts[plant.name] = [*turbines(plant), *(unit.name for unit in plant.pseudo_units)]
        for unit in plant.pseudo_units:
            parts[unit.name] = [unit.name, unit.combustion_turbine.name, plant.steam_turbine.name]
    return sorted({part for name in (parts if wanted == "all" else wanted) for part in parts.get(name, [name])})
