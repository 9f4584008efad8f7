"""The system file's model, and the distributions under its `vary`.

In a population, a number that varies is an array with a value for each customer.
"""

import hashlib
import json
import math
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
import scipy
from pydantic import BeforeValidator, Field, model_validator

from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.research.wind import BETZ_LIMIT, OPEN_COUNTRY_SHEAR
from dgmon.hourly.site.fields import AS_SHARE, Count, NotNegative, Number, Section, Text, fault
from dgmon.hourly.site.model import HeatingValue, Range

_FORMS = ("uniform", "normal", "lognormal", "choices")
Pair = Annotated[list[Annotated[Number, Field(ge=-1e12, le=1e12)]], Field(min_length=2, max_length=2)]


class Distribution(Section):
    uniform: Pair | None = None
    """The lowest and the highest value."""
    normal: Pair | None = None
    """The mean and the standard deviation."""
    lognormal: Pair | None = None
    """The mean and the standard deviation of the value itself, not of its logarithm."""
    choices: Annotated[list[Any], Field(min_length=1, max_length=1_000)] | None = None
    weights: list[Annotated[NotNegative, Field(le=1e12)]] | None = None
    """One for each choice. They need not add up to 1, and are equal by default."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(getattr(self, form) is not None for form in _FORMS) != 1:
            raise fault(f"give exactly one of {', '.join(_FORMS)}")
        if self.uniform and self.uniform[0] > self.uniform[1]:
            raise fault("give the low bound first", "uniform")
        if (bell := self.normal or self.lognormal) and bell[1] <= 0:
            raise fault("the second number is the standard deviation, which must be above 0", self.form)
        if self.lognormal and self.lognormal[0] < 1e-9:
            raise fault("the first number is the mean, which must be above 0", "lognormal")
        if self.weights is not None and (len(self.weights) != len(self.choices or ()) or not sum(self.weights)):
            raise fault("give one weight for each of the choices, and not all of them 0", "weights")
        return self

    @property
    def form(self) -> str:
        return next(form for form in _FORMS if getattr(self, form) is not None)

    @property
    def median(self) -> Any:
        if self.choices:
            return self.choices[self.chosen(np.array([0.5]))[0]]
        return float(self.values(np.array([0.5]), -math.inf, math.inf, False)[0])

    def chosen(self, quantiles: Floats) -> Ints:
        """Give the place among the choices for each quantile from 0 up to 1."""
        edges = np.cumsum(self.weights or np.ones(len(self.choices or ())))
        return np.searchsorted(edges / edges[-1], quantiles, "right")

    def values(self, quantiles: Floats, low: float, high: float, is_whole: bool) -> Floats:
        """Give the number at each quantile. A normal or lognormal distribution is cut off at `low` and `high`."""
        if self.choices:
            return np.array(self.choices, dtype=float)[self.chosen(quantiles)]
        if self.uniform:
            first, last = self.uniform
            drawn = first + quantiles * (last - first + is_whole)
            return np.floor(drawn) if is_whole else drawn
        below, within = self._shares(low, high)
        centre, deviation = self._normal_parameters()
        drawn = centre + deviation * scipy.special.ndtri(below + quantiles * within)
        drawn = np.clip(np.exp(drawn) if self.lognormal else drawn, low, high)
        return np.rint(drawn) if is_whole else drawn

    def share_cut_off(self, low: float, high: float) -> float:
        """Give the share of the distribution that lies outside the parameter's bounds."""
        return 1 - self._shares(low, high)[1] if self.normal or self.lognormal else 0.0

    def _normal_parameters(self) -> tuple[float, float]:
        mean, deviation = self.normal or self.lognormal or (0, 1)
        if not self.lognormal:
            return mean, deviation
        variance = max(math.log1p((deviation / mean) ** 2), 1e-30)
        return math.log(mean) - variance / 2, math.sqrt(variance)

    def _shares(self, low: float, high: float) -> tuple[float, float]:
        """Below the bounds, and within them."""
        centre, deviation = self._normal_parameters()
        ends = [math.log(max(end, 1e-300)) if self.lognormal else end for end in (low, high)]
        below, up_to = (float(scipy.special.ndtr((end - centre) / deviation)) for end in ends)
        return below, up_to - below


Share = Annotated[float, AS_SHARE]
Whole = Annotated[int, BeforeValidator(lambda value: str(value) if isinstance(value, bool) else value)]

#: Hot water by the hour from midnight, with a morning and an evening peak. It is an assumption, not a survey.
_HOUSEHOLD_DRAWS = [1, 0.5, 0.3, 0.3, 0.6, 2, 6, 9, 8, 6.5, 5.5, 4.5, 4, 3.5, 3.3, 3.5, 4, 5.5, 7, 7, 6.5, 5.5, 4, 2]
_NO_PARAMETERS = {"kind", "name", "channels", "vary", "calibration"}


def _within(low: float, high: float, default: Any = ...) -> Any:
    return Field(default, ge=low, le=high)


class Score(Section):
    """How well a model predicted hours that it was not fitted on."""

    part: Text
    channel: Text
    over: Text
    """Which of the hours that were held back."""
    hours: int
    nmbe_pct: Number
    """The mean of modelled less measured, over the mean measured."""
    cv_rmse_pct: Number
    """The root of the mean squared difference, over the mean measured."""
    passes: bool


class CalibrationRecord(Section):
    """What `calibrate` leaves in a system file."""

    start: Text
    end: Text
    synthetic: bool = False
    """The hours were made up or simulated."""
    fitted: list[Text] = []
    fingerprint: Text
    """Of the parameters as they were tested."""
    scores: list[Score] = []
    ranges: dict[str, Range] = {}
    """The lowest and highest value of each input in the hours that were fitted on."""


class System(Section):
    #: What `calibrate` fits, unless the file gives it.
    FITTABLE: ClassVar[tuple[str, ...]] = ()
    #: Numbers that customers who are simulated together must share. Only `choices` can vary them.
    SHARED: ClassVar[tuple[str, ...]] = ("latitude", "longitude", "steps_per_hour", "altitude_ft")

    kind: str
    name: Text | None = None
    channels: dict[str, Text] = {}
    """For a channel that the model reads, the input's channel that stands in for it."""
    load_scale: Number = _within(0, 1e6, 1.0)
    """Multiplies the input's loads: electricity, heat and hot water."""
    load_shift_h: Whole = _within(-12, 12, 0)
    """Moves the input's loads later."""
    vary: dict[str, Distribution] = {}
    """How parameters differ between the customers of a population."""
    calibration: CalibrationRecord | None = None

    @classmethod
    def parameters(cls) -> list[str]:
        """Give the names of all that `vary` can name."""
        return [name for name in cls.model_fields if name not in _NO_PARAMETERS]

    @classmethod
    def bounds(cls, name: str) -> tuple[float, float] | None:
        """Give a number's lowest and highest value, or None for a parameter that cannot be an array."""
        found = {
            key: getattr(rule, key)
            for rule in cls.model_fields[name].metadata
            for key in ("ge", "le")
            if hasattr(rule, key)
        }
        return (found["ge"], found["le"]) if len(found) == 2 and name not in cls.SHARED else None

    @classmethod
    def is_whole(cls, name: str) -> bool:
        return cls.model_fields[name].annotation is int

    @property
    def left_open(self) -> list[str]:
        """What can be fitted and was not given, or was fitted before."""
        fitted = self.calibration.fitted if self.calibration else []
        return [name for name in self.FITTABLE if name in fitted or name not in self.model_fields_set]

    @property
    def fingerprint(self) -> str:
        values = self.model_dump(exclude=_NO_PARAMETERS, exclude_defaults=True)
        return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:12]

    def with_dependents(self, name: str, value: Any) -> dict[str, Any]:
        """Give a parameter's new value, with those that follow it."""
        return {name: value}

    def changed(self, **values: Any) -> Self:
        """Give a checked copy with other values."""
        return self.model_validate(self.model_dump(exclude_unset=True) | values)


class SolarSystem(System):
    area_m2: Number = _within(0, 1e7)
    intercept: Share = _within(0.01, 1, 0.7)
    """Of the efficiency line: F_R times the transmittance-absorptance product."""
    loss_w_m2_k: Number = _within(0.1, 50, 4.0)
    """The line's slope: F_R times U."""
    incidence_b0: Number = _within(0, 0.9, 0.1)
    """The cover passes 1 - b0 (1 / cos θ - 1) of what it does head-on. Not applied to measured irradiance_w_m2."""
    tilt_deg: Number = _within(0, 90, 35.0)
    azimuth_deg: Number | None = _within(0, 360, None)
    """180 faces south. By default, the equator."""
    albedo: Share = _within(0, 1, 0.2)
    latitude: Number | None = _within(-90, 90, None)
    longitude: Number | None = _within(-180, 180, None)
    sky: Literal["measured", "horizontal", "clear"] = "measured"
    """`measured` takes irradiance_w_m2 where the input has it, and otherwise works it out from horizontal light."""
    clearness: Number = _within(0, 1.2, 1.0)
    """Multiplies the light of a clear sky."""
    pump_kw: Number = _within(0, 1e5, 0.0)


class CollectorField(SolarSystem):
    FITTABLE = ("intercept", "loss_w_m2_k", "capacity_kj_m2_k")

    kind: Literal["collector"]
    capacity_kj_m2_k: Number = _within(0, 200, 0.0)
    """What warming the field itself takes, with its fluid and pipes."""
    inlet_f: Number | None = _within(-40, 400, None)
    """A fixed inlet temperature, instead of the channel collector_inlet_f."""


class SolarHeater(SolarSystem):
    storage_loss_w_k: Number = _within(0, 1e5, 2.5)
    storage_max_f: Number = _within(80, 400, 190.0)
    room_f: Number = _within(-40, 130, 68.0)
    """Around the storage."""
    start_f: Number | None = _within(32, 400, None)
    """The storage's temperature at the start. By default the first three days are run ahead to find it."""
    steps_per_hour: Count = _within(1, 60, 1)
    in_facility_load: bool = False
    """The input's facility_kwh holds the electric heating that the sun is to relieve. Otherwise that is added."""


class WaterHeater(SolarHeater):
    FITTABLE = (
        "intercept",
        "loss_w_m2_k",
        "storage_loss_w_k",
        "backup_loss_w_k",
        "draw_gal_day",
        "draw_profile",
        "draws_per_day",
    )

    kind: Literal["solar-water-heater"]
    tank_gal: Number = _within(1, 1e7, 80.0)
    """The solar tank, which preheats the back-up's water."""
    setpoint_f: Number = _within(80, 200, 125.0)
    mains_f: Number = _within(32, 100, 55.0)
    mains_swing_f: Number = _within(0, 30, 0.0)
    """How much warmer the mains are in late summer, and colder in late winter."""
    draw_gal_day: Number = _within(0, 1e7, 55.0)
    draws_per_day: Number = _within(1, 1e4, 8.0)
    """The hours of a day in which water is drawn. Many draws make a smooth load."""
    draw_profile: Annotated[list[Annotated[NotNegative, Field(le=1e9)]], Field(min_length=24, max_length=24)] = (
        _HOUSEHOLD_DRAWS
    )
    """A weight for each hour of the day, from midnight."""
    backup_kw: Number = _within(0, 1e6, 4.5)
    backup_gal: Number = _within(0, 1e7, 50.0)
    backup_loss_w_k: Number = _within(0, 1e5, 1.5)

    @model_validator(mode="after")
    def _can_heat(self) -> Self:
        if not sum(self.draw_profile):
            raise fault("at least one hour needs a weight above 0", "draw_profile")
        if self.setpoint_f <= self.mains_f + self.mains_swing_f:
            raise fault("must lie above the warmest mains water. Temperatures are in °F", "setpoint_f")
        return self


class SpaceHeater(SolarHeater):
    FITTABLE = ("intercept", "loss_w_m2_k", "storage_loss_w_k", "building_loss_w_k", "gains_kw")

    kind: Literal["solar-space-heater"]
    building_loss_w_k: Number = _within(1, 1e8, 250.0)
    indoor_f: Number = _within(40, 100, 68.0)
    gains_kw: Number = _within(0, 1e6, 0.5)
    """From people, appliances and windows."""
    storage: Literal["water", "rock-bed", "phase-change"] = "water"
    storage_kg: Number | None = _within(1, 1e10, None)
    """By default 75 kg of water, 400 of rock or 35 of phase-change material for each m² of collector."""
    melting_f: Number = _within(40, 300, 90.0)
    latent_kj_kg: Number = _within(0, 1_000, 250.0)
    delivery_w_k: Number | None = _within(1, 1e9, None)
    """Heat from the storage for each kelvin above indoors; for a rock bed, its air flow. By default twice the loss."""
    backup_cop: Number = _within(0.5, 10, 1.0)
    """Heat for each kWh: 1 for resistance."""


class GeneratorSystem(System):
    rated_kw: Number = _within(0.001, 1e7)
    """Of one unit."""
    units: Count = _within(1, 50, 1)
    forced_outage_rate: Share = _within(0, 0.5, 0.0)
    """The share of the time in which a unit is broken."""
    repair_h: Number = _within(1, 1e4, 24.0)
    """The mean length of an outage."""


class CurvePoint(Section):
    speed_m_s: Number = _within(0, 100)
    kw: Number = _within(0, 1e7)


class WindTurbine(GeneratorSystem):
    FITTABLE = ("power_curve", "availability")

    kind: Literal["wind-turbine"]
    power_curve: Annotated[list[CurvePoint], Field(min_length=2, max_length=500)] | None = None
    """In air of 1.225 kg/m³."""
    curve_scale: Number = _within(1e-6, 1e6, 1.0)
    """Multiplies the power curve. Where rated_kw varies, it follows."""
    power_coefficient: Number | None = _within(0.01, round(BETZ_LIMIT, 3), None)
    rotor_diameter_m: Number | None = _within(0.1, 1_000, None)
    cut_in_m_s: Number | None = _within(0, 20, None)
    """By default 3, or where the power curve starts."""
    cut_out_m_s: Number = _within(5, 100, 25.0)
    hub_height_m: Number | None = _within(0.1, 1_000, None)
    anemometer_height_m: Number | None = _within(0.1, 1_000, None)
    """By default the site's, or 10 for a weather file."""
    shear_exponent: Number = _within(0, 1, OPEN_COUNTRY_SHEAR)
    altitude_ft: Number | None = _within(-1_500, 30_000, None)
    availability: Share = _within(0, 1, 1.0)
    """Multiplies every hour's output, for stops that are not drawn as outages."""

    @model_validator(mode="after")
    def _one_curve(self) -> Self:
        if self.power_curve and self.power_coefficient:
            raise fault("give either power_curve or power_coefficient", "power_coefficient")
        if self.power_coefficient and not self.rotor_diameter_m:
            raise fault("a power coefficient needs rotor_diameter_m", "power_coefficient")
        if (self.cut_in_m_s or 0) >= self.cut_out_m_s:
            raise fault("must lie above cut_in_m_s", "cut_out_m_s")
        for place, (before, point) in enumerate(pairwise(self.power_curve or ()), 1):
            if point.speed_m_s <= before.speed_m_s:
                raise fault("the speeds must rise", "power_curve", place, "speed_m_s")
        if self.curve_peak_kw > 1.5 * self.rated_kw:
            message = "the curve goes far above rated_kw. Both are of one turbine, in kW; curve_scale resizes the curve"
            raise fault(message, "power_curve")
        return self

    def with_dependents(self, name: str, value: Any) -> dict[str, Any]:
        """Give a parameter's new value. A larger turbine has a higher curve."""
        follows = name == "rated_kw" and self.power_curve
        return {name: value} | ({"curve_scale": self.curve_scale * value / self.rated_kw} if follows else {})

    @property
    def curve_peak_kw(self) -> float:
        return max((point.kw for point in self.power_curve or ()), default=0) * self.curve_scale


class PartLoad(Section):
    load: Share = _within(0.01, 1)
    efficiency: Share = _within(0.01, 0.99)
    """Net electricity over the fuel's lower heating value."""


class CogenerationSystem(GeneratorSystem):
    FITTABLE = ("part_load", "heat_recovery", "base_load", "forced_outage_rate", "repair_h")

    kind: Literal["cogeneration"]
    part_load: Annotated[list[PartLoad], Field(min_length=1, max_length=50)] = Field(
        default_factory=lambda: [PartLoad(load=0.5, efficiency=0.28), PartLoad(load=1, efficiency=0.32)]
    )
    """Fuel is linear between these points. Below the first a unit is off."""
    heat_recovery: Share = _within(0, 1, 0.6)
    """Of the fuel's energy that does not become electricity."""
    control: Literal["base-load", "follow-power", "follow-heat"] = "base-load"
    base_load: Share = _within(0.01, 1, 1.0)
    """The share of their rating at which units run at base load."""
    heat_demand_kw: Number | None = _within(0, 1e8, None)
    """A steady demand, instead of the channel heat_demand_mbtu."""
    boiler_kw: Number | None = _within(0, 1e8, None)
    """The most heat that the back-up boiler gives. By default, all that is lacking."""
    boiler_efficiency: Share = _within(0.1, 1, 0.8)
    lhv: HeatingValue | None = None
    """Btu per cubic foot, to give fuel in cubic feet too."""

    @model_validator(mode="after")
    def _a_possible_engine(self) -> Self:
        for place, (before, point) in enumerate(pairwise(self.part_load), 1):
            if point.load <= before.load:
                raise fault("the loads must rise", "part_load", place, "load")
            if point.load * (1 / point.efficiency - 1) <= before.load * (1 / before.efficiency - 1):
                raise fault("the waste heat would not grow with the load", "part_load", place, "efficiency")
        if self.part_load[-1].load != 1:
            raise fault("the last point must be full load, 1", "part_load", len(self.part_load) - 1, "load")
        if self.control == "base-load" and self.base_load < self.part_load[0].load:
            raise fault("lies below the first point of part_load, where a unit is off", "base_load")
        return self


AnySystem = CollectorField | WaterHeater | SpaceHeater | WindTurbine | CogenerationSystem
KINDS: dict[str, type[System]] = {
    "collector": CollectorField,
    "solar-water-heater": WaterHeater,
    "solar-space-heater": SpaceHeater,
    "wind-turbine": WindTurbine,
    "cogeneration": CogenerationSystem,
}
