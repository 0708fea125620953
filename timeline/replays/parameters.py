"""The numbers that `timeline calibrate` fits."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from pydantic import Field, ValidationError

from timeline import bundled
from timeline.case.reading.yaml_files import read_yaml, yaml_text
from timeline.case.values import Amount, Array, Model, Number
from timeline.errors import InputError

FORMAT = 1


class HydroShape(Model):
    """MW more hydro, and less gas, for each MW of a term."""

    depth: Number = Field(0, description="The stations' depth below their means, as the load is high or low.")
    little_gas: Number = Field(0, description="The load, on a day with too little gas to follow it.")
    trough: Number = Field(0, description="The stations' depth, in the hours of lowest load.")
    capability: Number = Field(0, description="Hydro's capability.")
    unscheduled: Number = Field(0, description="Intertie flow into Ontario beyond the schedules.")
    residual: Number = Field(0, description="Demand that the reports' supply does not explain.")
    memory: Number = Field(0, description="The error in the same hour of earlier days.")
    midnight: Number = Field(0, description="Hydro's surplus at midnight.")


class Habits(Model):
    """What each term adds to the log odds that a gas unit runs. A level is the root of all gas output, in GW."""

    constant: Number = Field(0, description="Every hour.")
    usual: Number = Field(1, description="The level, less that from which the unit usually runs.")
    usual_alone: Number = Field(4, description="The same, when its day before is not reported.")
    hours_around: Number = Field(2, description="The level in the hours around, less this hour's.")
    next_hour: Number = Field(1, description="The next hour's level, less this hour's.")
    whole_day: Number = Field(0, description="The day's level, less this hour's.")
    peak: Number = Field(0, description="The hours of highest net load.")
    against_week: Number = Field(1, description="The level, less the earlier days' mean.")
    ran_for_less: Number = Field(0.6, description="The log of its recent hours on at a lower level.")
    idle_for_more: Number = Field(-0.6, description="The log of its recent hours idle at a higher level.")
    same_hour: Number = Field(0.8, description="On (1) or idle (-1) in this hour of earlier days.")
    midnight: Number = Field(1, description="On (1) or off (-1) at midnight, fading over 3 hours.")
    midnight_lasting: Number = Field(0.5, description="The same, fading over 12 hours.")
    just_started: Number = Field(1, description="Within 8 hours of a start before midnight.")

    @property
    def weights(self) -> Array:
        return np.array([value for _, value in self], dtype=float)


class Parameters(Model):
    """Fields with a default came later, so older files lack them."""

    heat_rate: Number = Field(ge=0, le=30, description="MMBtu/MWh: the market's, on a day that needs no gas at home.")
    daily_slope: Number = Field(ge=0, le=10, description="MMBtu/MWh for each GW of the day's mean thermal need.")
    hourly_slope: Number = Field(ge=0, le=10, description="MMBtu/MWh for each GW of net load above the day's mean.")
    peak_premium: Number = Field(ge=0, le=1, description="The fraction by which the day's peak hour is dearer still.")
    scarcity: Number = Field(ge=0, le=1500, description="$/MWh added when the need equals all gas capability.")
    winter_premium: Number = Field(0, ge=0, le=500, description="$/MWh added in a cold spell at midwinter.")
    memory: Number = Field(ge=0, le=0.9, description="The part of earlier days' price error that is expected again.")
    hydro_swing: Number = Field(ge=0, le=2, description="How far hydro follows the load within a day.")
    midnight_carry: Number = Field(ge=0, le=1, description="The part of a gas surplus at midnight that stays on.")
    fitted_on: str = Field("", description="The days, for the record.")
    hydro_shape: HydroShape = Field(
        default_factory=HydroShape.model_construct, description="MW more hydro for each MW of:"
    )
    combined: Habits = Field(
        default_factory=Habits.model_construct, description="Log odds that a combined-cycle unit runs."
    )
    peaking: Habits = Field(
        default_factory=Habits.model_construct, description="Log odds that any other gas unit runs."
    )
    runs_from: dict[str, Amount] = Field(
        default_factory=dict, description="MW of all gas output from which each unit usually runs."
    )


def read_parameters(path: Path | None = None) -> Parameters:
    path = path or bundled.folder() / "ontario" / "parameters.yaml"
    data = read_yaml(path)
    if not isinstance(data, dict) or not isinstance(version := data.pop("format", None), int):
        raise InputError(f"{path}: has no format number, so `timeline calibrate` did not write it")
    if version > FORMAT:
        raise InputError(f"{path}: is in format {version}, and this version reads {FORMAT}; upgrade timeline")
    try:
        return Parameters.model_validate(data)
    except ValidationError as error:
        faults = (f"{path}: {'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        raise InputError(*faults) from None


def _lines(values: Model | dict[str, float]) -> Iterator[str]:
    for name, value in dict(values).items():
        if isinstance(values, Model):
            yield f"# {type(values).model_fields[name].description}"
        key = yaml_text([name]).strip()[1:-1]
        if isinstance(value, Model | dict) and value:
            yield f"{key}:"
            yield from (f"  {line}" for line in _lines(value))
        else:
            yield f"{key}: {'{}' if value == {} else yaml_text([value]).strip()[1:-1]}"


def parameters_text(parameters: Parameters) -> str:
    """YAML, with each number's meaning above it."""
    heading = ["# Written by `timeline calibrate`, for `timeline replay --parameters`.", f"format: {FORMAT}"]
    return "\n".join([*heading, *_lines(parameters), ""])
