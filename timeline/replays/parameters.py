"""The few numbers that `timeline calibrate` fits."""

from pathlib import Path

from pydantic import Field, ValidationError

from timeline import bundled
from timeline.case.reading.yaml_files import read_yaml, yaml_text
from timeline.case.values import Model, Number
from timeline.errors import InputError

FORMAT = 1


class Parameters(Model):
    heat_rate: Number = Field(ge=0, le=30, description="MMBtu/MWh: the market's, on a day that needs no gas at home.")
    daily_slope: Number = Field(ge=0, le=10, description="MMBtu/MWh for each GW of the day's mean thermal need.")
    hourly_slope: Number = Field(ge=0, le=10, description="MMBtu/MWh for each GW of net load above the day's mean.")
    peak_premium: Number = Field(ge=0, le=1, description="The fraction by which the day's peak hour is dearer still.")
    scarcity: Number = Field(ge=0, le=1500, description="$/MWh added when the need equals all gas capability.")
    memory: Number = Field(ge=0, le=0.9, description="The part of earlier days' price error that is expected again.")
    hydro_swing: Number = Field(ge=0, le=2, description="How far hydro follows the load within a day.")
    midnight_carry: Number = Field(ge=0, le=1, description="The part of a gas surplus at midnight that stays on.")
    fitted_on: str = Field("", description="The days, for the record.")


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
        raise InputError(*(f"{path}: {fault['loc'][0]}: {fault['msg']}" for fault in error.errors())) from None


def parameters_text(parameters: Parameters) -> str:
    """YAML, with each number's meaning above it."""
    text = f"# Written by `timeline calibrate`, for `timeline replay --parameters`.\nformat: {FORMAT}\n"
    for name, value in parameters.model_dump().items():
        text += f"# {Parameters.model_fields[name].description}\n{name}: {yaml_text([value]).strip()[1:-1]}\n"
    return text
