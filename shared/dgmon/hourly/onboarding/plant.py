"""What logger files seldom say about a plant. A draft asks, and does without an answer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from dgmon.core.catalogue import OUTPUT, bare_name, equipment_of
from dgmon.core.timezones import is_outside_us
from dgmon.hourly.onboarding.channels import STEAM_HEAT, ChannelDraft
from dgmon.hourly.onboarding.equipment import GENERATORS, EquipmentDraft, UnitDraft
from dgmon.hourly.onboarding.guesses import HEATING_VALUES, Answers, Guess, Steam, check_together
from dgmon.hourly.onboarding.questions import DraftQuestion, state_of
from dgmon.hourly.onboarding.sources import SourceDraft
from dgmon.hourly.site.about import About, PrimeMover
from dgmon.hourly.site.model import Fuel, Site

STEAM = f"constants.{STEAM_HEAT}"
_FUEL_AS_BILLED = "generator_fuel_hhv_mbtu"
_GAS = "generator_fuel_cf"
_NATURAL_GAS = {
    "fuel.lhv": 930, "fuel.lhv_kwh_per_m3": 9.6, "fuel.lhv_kwh_per_nm3": 10.1,
    "fuel.hhv": 1030, "fuel.hhv_kwh_per_m3": 10.6, "fuel.hhv_kwh_per_nm3": 11.2,
}  # fmt: skip


@dataclass(frozen=True)
class _Topic:
    use: str
    channels: tuple[str, ...] = ()
    """It is asked only of a draft that has one of these."""
    choices: tuple[str | bool, ...] = ()
    is_of_units: bool = False
    """Where there is `equipment`, each unit is asked instead."""


_TOPICS = {
    "about.city": _Topic("search and reports show it"),
    "about.state": _Topic("search and reports show it"),
    "about.programme": _Topic("its managers look after the site, and its payment runs find it"),
    "private": _Topic("a private site stays hidden after its promotion", choices=(True,)),
    "unit_system": _Topic("of reports, mails and these pages", choices=("us", "metric")),
    "currency": _Topic("the code of its money, such as EUR. Without it, amounts are shown as US dollars"),
    "about.technology": _Topic("search and the checks go by it", (OUTPUT,), (*GENERATORS, "battery"), True),
    "about.rated_kw": _Topic("the capacity factor needs it", (OUTPUT,), is_of_units=True),
    "metering": _Topic("net is after the plant's own load, and is the default", (OUTPUT,), ("net", "gross")),
    "fuel.lhv": _Topic("the lower one: about 600 for biogas, 930 for natural gas", (_GAS, _FUEL_AS_BILLED)),
    "fuel.hhv": _Topic("the higher one, which gas is billed on: about 1,030 for natural gas", (_FUEL_AS_BILLED,)),
    "fuel.lhv_gal": _Topic("the lower one: about 129,000 for diesel", ("generator_fuel_gal",)),
    "fuel.lhv_kwh_per_m3": _Topic("the lower one: about 6 for biogas, 9.6 for natural gas", (_GAS, _FUEL_AS_BILLED)),
    "fuel.hhv_kwh_per_m3": _Topic("the higher one, which gas is billed on: about 10.6", (_FUEL_AS_BILLED,)),
    "fuel.lhv_kwh_per_nm3": _Topic("the lower one: about 6 for biogas, 10.1 for natural gas", (_GAS, _FUEL_AS_BILLED)),
    "fuel.hhv_kwh_per_nm3": _Topic("the higher one, which gas is billed on: about 11.2", (_FUEL_AS_BILLED,)),
    "fuel.lhv_kwh_per_l": _Topic("the lower one: about 10 for diesel", ("generator_fuel_gal",)),
    STEAM: _Topic(
        "steam counts as heat once its Btu a pound are given, less the feedwater's: often about 1,000", ("",)
    ),
}


class Plant:
    def __init__(self, answers: Answers) -> None:
        parts = {"about.": (About, PrimeMover), "fuel.": (Fuel,), "constants.": (Steam,), "": (Site,)}
        self._known: dict[str, Guess[Any]] = {
            at + name: guess
            for at, models in parts.items()
            for model in models
            for name, guess in answers.settings(at, model).items()
            if at + name in _TOPICS and guess.value
        }
        self.knows_steam = STEAM in self._known
        self._units: Sequence[UnitDraft] = ()
        self._channels: set[str] = set()
        self._unasked: set[str] = set()
        self._has_normal_m3 = False

    def learn_from(
        self, sources: Sequence[SourceDraft], equipment: EquipmentDraft, channels: Mapping[str, ChannelDraft], zone: str
    ) -> None:
        """Take what the headers do say, where there is no answer."""
        known, self._units, self._channels = self._known, equipment.units, set(map(bare_name, channels))
        if is_outside_us(zone):
            known.setdefault("unit_system", Guess("metric", "derived", "the time zone lies outside the US"))
            known.setdefault("currency", Guess(None, "unsettled", _TOPICS["currency"].use))
        of_gas = {point for name, channel in channels.items() if bare_name(name) == _GAS for point in channel.points}
        gas_units = (point.series.unit for source in sources for point in source.points if point.name in of_gas)
        self._has_normal_m3 = any(unit and unit.symbol.startswith("Nm3") for unit in gas_units)
        self._unasked = set() if self.is_metric else {"currency"}
        for names in HEATING_VALUES:
            # A site is asked in its own units and its meter's cubic metre, unless it has answered in others.
            keys = [f"fuel.{name}" for name in names]
            own = keys[0 if not self.is_metric else 2 if self._has_normal_m3 else 1]
            self._unasked |= {*keys} - ({*keys} & {*known} or {own})
        if "metering" not in known:
            settings_of = {unit.name: unit.settings for unit in equipment.units} | {None: known}
            sides = {equipment_of(name): it.is_gross for name, it in channels.items() if bare_name(name) == OUTPUT}
            for unit, is_gross in sides.items():
                if is_gross or sides.get(None):  # a unit's default is the site's
                    settings_of[unit]["metering"] = Guess("gross" if is_gross else "net", "header", "by the header")
        if equipment.lone and (technology := equipment.lone.settings["technology"]).basis == "header":
            known.setdefault("about.technology", technology)
        if _FUEL_AS_BILLED in self._channels and _GAS not in self._channels:
            # Only their ratio matters here, and it is much the same for any gas that is mostly methane.
            usual = {key: value for key, value in _NATURAL_GAS.items() if key not in self._unasked}
            given = next((known[key].value / value for key, value in usual.items() if key in known), 1)
            for key, value in usual.items():
                rounded = round(value * given, 1 if "kwh" in key else None)
                known.setdefault(key, Guess(rounded, "default", "as is usual for natural gas"))
        if any(point.is_steam for source in sources for point in (*source.points, *source.spare)):
            known.setdefault(STEAM, Guess(None, "unsettled", _TOPICS[STEAM].use))
        check_together(Site, {key: it.value for key, it in self.settings().items() if key in ("unit_system", "fuel")})

    @property
    def is_metric(self) -> bool:
        return "unit_system" in self._known and self._known["unit_system"].value == "metric"

    def warnings(self) -> Iterator[str]:
        """Name the answers that seem not to fit the files."""
        for key in self._known if self._has_normal_m3 else ():
            if key.endswith("_per_m3"):
                yield (
                    f"the gas meter counts normal cubic metres, but {key} is for one at 15.6 °C, which holds 5 % less. "
                    f"If the value is for the meter's, give it as {key.replace('_m3', '_nm3')}."
                )

    def heating_values_wanted(self) -> list[str]:
        """List the keys under `fuel` that efficiencies need, and that have no answer."""
        unanswered = (question.key for question in self.questions() if question.value is None)
        return [key.removeprefix("fuel.") for key in unanswered if key.startswith("fuel.lhv")]

    def ratings_kw(self) -> dict[str | None, float]:
        """Return each unit's rating, and the site's under None."""
        ratings = {unit: unit.settings.get("rated_kw") for unit in self._units}
        generators = [rating for unit, rating in ratings.items() if not unit.is_battery]
        found: dict[str | None, float] = {unit.name: rating.value for unit, rating in ratings.items() if rating}
        if generators and all(generators):
            return found | {None: sum(rating.value for rating in generators if rating)}
        return found | ({None: whole.value} if (whole := self._known.get("about.rated_kw")) else {})

    def settings(self) -> dict[str, Guess[Any]]:
        """Return what is known, as keys of a site file."""
        settings = {key: guess for key, guess in self._known.items() if "." not in key}
        for section in ("about", "fuel", "constants"):
            own = {
                key.removeprefix(f"{section}."): guess
                for key, guess in self._known.items()
                if key.startswith(f"{section}.") and not self._follows_from_units(key)
            }
            values = {key: guess.value for key, guess in own.items() if guess.value is not None}
            if technology := values.pop("technology", None):
                values["prime_movers"] = [{"technology": technology}]
            if own:
                least_sure = min(own.values(), key=lambda guess: guess.is_sure)
                settings[section] = replace(least_sure, value=values or None)
        return settings

    def _follows_from_units(self, key: str) -> bool:
        is_rated = any("rated_kw" in unit.settings for unit in self._units)
        return bool(self._units) and (key == "about.technology" or (key == "about.rated_kw" and is_rated))

    def questions(self) -> Iterator[DraftQuestion]:
        """Ask what matters to this site."""
        for key, topic in _TOPICS.items():
            matters = not (topic.is_of_units and self._units) and (
                not topic.channels or self._channels & {*topic.channels}
            )
            if (known := self._known.get(key)) or (matters and key not in self._unasked):
                value = known.value if known else None
                yield DraftQuestion(
                    key=key,
                    value=value,
                    state=state_of(known) if known else "optional",
                    code=known.basis if known else "unsettled",
                    why=known.why if known else topic.use,
                    doubt=None,
                    doubts=[],
                    alternatives=[choice for choice in topic.choices if choice != value],
                    answerable=True,
                )
