"""Simulation on this machine's files and frames, for the commands and for Python programs."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from pydantic import BaseModel, ValidationError

from dgmon.analysis.simulation.hour_tables import HourTable, hours_of_csv, hours_of_frame
from dgmon.analysis.simulation.loading import load_system
from dgmon.analysis.simulation.outputs import SimulatedHours
from dgmon.analysis.simulation.params import PopulationQuestion, RunQuestion
from dgmon.analysis.simulation.population import population
from dgmon.analysis.simulation.running import run
from dgmon.analysis.simulation.system import System
from dgmon.analysis.simulation.weather_files import read_weather
from dgmon.analysis.small_tables import refusal, text_of
from dgmon.core import limits
from dgmon.core.errors import DgmonError, Fault, InvalidInputError
from dgmon.core.hours import SIMULATED
from dgmon.hourly.site.loading import dotted, explain, load_site
from dgmon.hourly.site.plan import Plan

if TYPE_CHECKING:
    import polars as pl

_Question = TypeVar("_Question", bound=BaseModel)


@dataclass(frozen=True)
class Simulation:
    hours: "pl.DataFrame"
    """The simulated channels with their levels, and `hour` as a zoned datetime."""
    summary: dict[str, Any]
    """Totals and peaks, with `validation` and `notes`: how far they can be believed."""


def simulate(
    system: str | Path | Mapping[str, Any],
    hours: "str | Path | pl.DataFrame",
    *,
    site: str | Path | None = None,
    seed: int | None = None,
    min_dq: int = 3,
) -> Simulation:
    """Simulate a system, hour by hour, as `dgmon simulate run` does.

    `system` is a system file, or its keys. `hours` is a frame or a file of hourly data, or a TMY3 or EPW file. `site`
    is the site file that the hours came from.
    """
    question = _question(RunQuestion, seed=seed, min_dq=min_dq)
    done = run(read_system(system), read_input(hours, _plan(site)), question)
    return Simulation(as_frame(done.hours), done.summary.model_dump(mode="json"))


def simulate_population(
    system: str | Path | Mapping[str, Any],
    hours: "str | Path | pl.DataFrame",
    *,
    customers: int,
    seed: int,
    site: str | Path | None = None,
    on_peak: str | None = None,
    peak_hours: Sequence[str] = (),
    confidence: float = 0.9,
    min_dq: int = 3,
) -> dict[str, Any]:
    """Draw customers by the system's `vary`, and give what `dgmon simulate population --json` prints."""
    peaks = (peak_hours if isinstance(peak_hours, str) else ",".join(peak_hours)) or None
    asked = {"on_peak": on_peak, "peak_hours": peaks, "confidence": confidence, "min_dq": min_dq}
    question = _question(PopulationQuestion, customers=customers, seed=seed, **asked)
    return population(read_system(system), read_input(hours, _plan(site)), question).summary.model_dump(mode="json")


def read_system(system: str | Path | Mapping[str, Any]) -> System:
    """Give the system in a file, or that which these keys describe."""
    if isinstance(system, Mapping):
        return load_system(json.dumps(dict(system), default=float, indent=0).encode())
    return load_system(_content(Path(system), limits.SITE_FILE_BYTES), str(system))


def read_input(hours: "str | Path | pl.DataFrame", plan: Plan | None = None) -> HourTable:
    """Give the hours of a frame, or of a CSV, Parquet, TMY3 or EPW file."""
    if not isinstance(hours, str | Path):
        return hours_of_frame(hours, plan)
    content = _content(Path(hours), limits.SIMULATION_INPUT_BYTES)
    try:
        if len(content) > limits.SIMULATION_INPUT_BYTES:
            raise refusal(f"an input may have {limits.SIMULATION_INPUT_BYTES // limits.MB} MB at most")
        if content.startswith(b"PAR1"):
            return hours_of_frame(_parquet_frame(content), plan)
        text = text_of(content)
        if (weather := read_weather(text)) and plan:
            raise refusal("a weather file has a place of its own, and takes no site file")
        return weather or hours_of_csv(text, plan)
    except InvalidInputError as error:
        raise InvalidInputError(error.faults, str(hours)) from None


def as_frame(hours: SimulatedHours, zoned: bool = True) -> "pl.DataFrame":
    """Give simulated hours as a frame, with `hour` as a datetime or else as text."""
    import polars as pl

    types = {name: pl.Int8 if name.endswith("_dq") or name == SIMULATED else pl.Float64 for name in hours.header}
    frame = pl.DataFrame(list(hours.rows()), types | {"hour": pl.String}, orient="row")
    instants = pl.Series("hour", hours.hour_ms).cast(pl.Datetime("ms", "UTC")).dt.cast_time_unit("us")
    return frame.with_columns(instants.dt.convert_time_zone(hours.timezone)) if zoned else frame


def _content(path: Path, most_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most_bytes + 1)
    except OSError as error:
        raise DgmonError(f"{path}: cannot be read: {error.strerror}") from None


def _plan(site: str | Path | None) -> Plan | None:
    return None if site is None else load_site(_content(Path(site), limits.SITE_FILE_BYTES), str(site))


def _parquet_frame(content: bytes) -> "pl.DataFrame":
    import polars as pl

    try:
        return pl.read_parquet(content)
    except pl.exceptions.PolarsError as error:
        raise refusal(f"not a Parquet table of hours: {error}") from None


def _question(model: type[_Question], **given: Any) -> _Question:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        raise InvalidInputError(Fault(dotted(place), text) for place, text in map(explain, error.errors())) from None
