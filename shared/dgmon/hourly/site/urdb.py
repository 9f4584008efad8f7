"""A record of the US Utility Rate Database, as versions 3 to 8 of its API give it, to a tariff."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from math import inf
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from dgmon.core.errors import printable, quoted
from dgmon.core.models import Model
from dgmon.core.timezones import SECOND_MS, from_ms
from dgmon.hourly.site.fields import AS_SHARE, NotNegative, Section, fault
from dgmon.hourly.site.tariff import (
    DEMAND_MINUTES,
    Charge,
    DemandMinutes,
    Exports,
    Ratchet,
    Rate,
    Recurring,
    Tariff,
    Tier,
)

_KW_PER_HP = 0.7457
_USUAL_MONTHS_BACK = 11
_NOTES_SHOWN = 3
_EXPORTS: dict[str, Exports] = {
    "Net Metering": "net-metering",
    "Net Billing Instantaneous": "net-billing",
    "Net Billing Hourly": "net-billing-hourly",
    "Buy All Sell All": "buy-all-sell-all",
}
_PER: dict[str, Literal["day", "month", "year"]] = {"$/day": "day", "$/month": "month", "$/year": "year"}
#: These say what the tariff is, and who may have it. Any other key that is not read is named to the user.
_DESCRIPTIVE = {
    *("label", "name", "utility", "uri", "eiaid", "country", "sector", "servicetype", "description", "approved"),
    *("is_default", "supersedes", "supercedes", "revisions", "latest_update", "source", "sourceparent"),
    *("basicinformationcomments", "peakkwcapacitymin", "peakkwcapacitymax", "peakkwcapacityhistory", "demandunits"),
    *("peakkwhusagemin", "peakkwhusagemax", "peakkwhusagehistory", "voltageminimum", "voltagemaximum"),
    *("voltagecategory", "phasewiring", "coincidentrateunit", "coincidentrateschedule"),
}
_NOT_READ = {
    "coincidentratestructure": "the charge on demand at the utility's own peak",
    "demandreactivepowercharge": "the charge on reactive power",
    "fixedchargeeaaddl": "the fixed charge for each further meter",
    **dict.fromkeys(("energyattrs", "demandattrs", "fixedattrs"), "any charge among the record's notes"),
    **dict.fromkeys(("energycomments", "demandcomments"), "any charge that the record's comment describes"),
}

DemandUnit = Literal["kW", "kVA", "hp", "kW daily", "kVA daily", "hp daily"]
Per = Literal["$/day", "$/month", "$/year"]
Seconds = Annotated[float, Field(ge=-2e9, le=7e9)]
Period = Annotated[int, Field(ge=0)]
_TWELVE = Field(min_length=12, max_length=12)
Schedule = Annotated[list[Annotated[list[Period], Field(min_length=24, max_length=24)]], _TWELVE]


class DemandTier(Section):
    rate: Rate = 0
    adj: Rate = 0
    max: NotNegative | None = None
    unit: DemandUnit | None = None


class EnergyTier(Section):
    rate: Rate = 0
    adj: Rate = 0
    max: NotNegative | None = None
    unit: Literal["kWh", "kWh daily", "kWh/kW", "kWh/kW daily", "kWh/kVA", "kWh/hp"] = "kWh"
    sell: Rate | None = None


_TIERS = Field(min_length=1, max_length=50)
DemandStructure = Annotated[list[Annotated[list[DemandTier], _TIERS]], Field(max_length=100)]
EnergyStructure = Annotated[list[Annotated[list[EnergyTier], _TIERS]], Field(max_length=100)]


def _as_share(value: Any) -> Any:
    """The database has both 0.8 and 80 under this key."""
    return value / 100 if isinstance(value, int | float) and value > 1 else value


class UrdbRecord(Model):
    """A record of the US Utility Rate Database, as it is downloaded."""

    model_config = ConfigDict(extra="allow", frozen=True, allow_inf_nan=False)

    startdate: Seconds | None = None
    enddate: Seconds | None = None
    energyratestructure: EnergyStructure = []
    energyweekdayschedule: Schedule | None = None
    energyweekendschedule: Schedule | None = None
    fueladjustmentsmonthly: Annotated[list[Rate], _TWELVE] = [0.0] * 12
    demandratestructure: DemandStructure = []
    demandweekdayschedule: Schedule | None = None
    demandweekendschedule: Schedule | None = None
    demandrateunit: DemandUnit = "kW"
    flatdemandstructure: DemandStructure = []
    flatdemandmonths: Annotated[list[Period], _TWELVE] | None = None
    flatdemandunit: DemandUnit = "kW"
    demandwindow: NotNegative = 0
    lookbackpercent: Annotated[float, Field(ge=0, le=1), AS_SHARE] = 0
    lookbackrange: Annotated[int, Field(ge=0, le=60)] = 0
    lookbackmonths: Annotated[list[bool], _TWELVE] = [False] * 12
    demandratchetpercentage: Annotated[
        list[Annotated[float, Field(ge=0, le=1), BeforeValidator(_as_share)]], _TWELVE
    ] = [0.0] * 12
    fixedchargefirstmeter: Rate | None = None
    fixedchargeunits: Per = "$/month"
    fixedmonthlycharge: Rate | None = None
    mincharge: Rate | None = None
    minchargeunits: Per = "$/month"
    minmonthlycharge: Rate | None = None
    annualmincharge: Rate | None = None
    dgrules: Literal["Net Metering", "Net Billing Instantaneous", "Net Billing Hourly", "Buy All Sell All"] | None = (
        None
    )
    usenetmetering: bool | None = None

    @classmethod
    def is_meant(cls, given: dict[str, Any]) -> bool:
        return any(key.lower() in {*cls.model_fields, "label", "items", "energyratestrux"} for key in given)

    @model_validator(mode="before")
    @classmethod
    def _unwrapped(cls, given: Any) -> Any:
        """The API answers with a list, also when it is asked for one record."""
        if isinstance(given, dict) and "items" in given:
            if not isinstance(items := given["items"], list) or len(items) != 1:
                raise fault("the download must hold just one record. Ask for it by its label, with getpage.", "items")
            given = items[0]
        if not isinstance(given, dict):
            return given
        if key := next((key for key in given if key.endswith("Strux")), None):
            raise fault("this is the layout of the whole database's dump. Download the record from its API.", key)
        return {key: value for key, value in given.items() if value not in (None, [], "")}

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if not (self.energyratestructure or self.demandratestructure or self.flatdemandstructure):
            raise fault("the record has no rates. Download it with detail=full.")
        for kind in ("energy", "demand"):
            for days in ("weekday", "weekend"):
                self._check_schedule(f"{kind}ratestructure", f"{kind}{days}schedule")
        self._check_schedule("flatdemandstructure", "flatdemandmonths")
        for key in ("energyratestructure", "demandratestructure", "flatdemandstructure"):
            for period, tiers in enumerate(getattr(self, key)):
                _check_tiers(tiers, key, period)
        for key, unit in (("demandratestructure", "demandrateunit"), ("flatdemandstructure", "flatdemandunit")):
            for period, tiers in enumerate(getattr(self, key)):
                if other := {tier.unit for tier in tiers} - {None, getattr(self, unit)}:
                    raise fault(f"it is in {other.pop()}, and {unit} says {getattr(self, unit)}", key, period)
        if self.startdate and self.enddate and self.enddate < self.startdate:
            raise fault("the tariff ends before its startdate", "enddate")
        if None not in (self.dgrules, self.usenetmetering) and self.usenetmetering != (self.dgrules == "Net Metering"):
            raise fault(f"it contradicts dgrules, which says {self.dgrules}", "usenetmetering")
        if (self.lookbackrange or any(self.lookbackmonths)) and "lookbackpercent" not in self.model_fields_set:
            raise fault("the record looks back to earlier months, and gives no share of their peak", "lookbackpercent")
        if self.fixedmonthlycharge and self.fixedchargefirstmeter is not None:
            months = {"day": 12 / 365, "month": 1, "year": 12}[self._fixed.per]
            if abs(self._fixed.amount / months - self.fixedmonthlycharge) > 0.02 * abs(self.fixedmonthlycharge):
                raise fault("it contradicts fixedchargefirstmeter. Remove one of them.", "fixedmonthlycharge")
        return self

    def _check_schedule(self, structure_key: str, key: str) -> None:
        count, schedule = len(getattr(self, structure_key)), getattr(self, key)
        if count and schedule is None:
            raise fault(f"this is required, since the record has {structure_key}", key)
        for month, hours in enumerate(schedule or ()):
            for hour, period in enumerate(hours if isinstance(hours, list) else [hours]):
                if period >= max(count, 1):  # a schedule that nobody filled in is all zeros
                    has = f"has only the periods 0 to {count - 1}" if count else "is missing"
                    place = (month, hour) if isinstance(hours, list) else (month,)
                    raise fault(f"it names period {period}, and {structure_key} {has}", key, *place)

    def tariff(self) -> Tariff:
        minimums = [
            Recurring(self.mincharge or 0, _PER[self.minchargeunits]),
            Recurring(self.minmonthlycharge or 0, "month"),
            Recurring(self.annualmincharge or 0, "year"),
        ]
        by_flag: Exports | None = None if self.usenetmetering is None else "net-billing"
        return Tariff(
            energy=None if self._has_nested_tiers else self._energy(),
            demands=self._demands(),
            demand_minutes=int(self.demandwindow) if self.demandwindow in get_args(DemandMinutes) else DEMAND_MINUTES,
            ratchet=self._ratchet(),
            fixed=self._fixed,
            minimums=[minimum for minimum in minimums if minimum.amount],
            fuel_adjustments=self.fueladjustmentsmonthly,
            exports=_EXPORTS[self.dgrules] if self.dgrules else "net-metering" if self.usenetmetering else by_flag,
            in_force=(_day(self.startdate) or date.min, _day(self.enddate) or date.max),
            not_calculated=list(self._not_calculated()),
        )

    @property
    def _fixed(self) -> Recurring:
        if self.fixedchargefirstmeter is None:
            return Recurring(self.fixedmonthlycharge or 0)
        return Recurring(self.fixedchargefirstmeter, _PER[self.fixedchargeunits])

    @property
    def _has_nested_tiers(self) -> bool:
        """Steps in kWh within blocks in kWh/kW, of which the record does not say where each block ends."""
        return any(len({tier.unit for tier in tiers if tier.max}) > 1 for tiers in self.energyratestructure)

    def _energy(self) -> Charge:
        def read(tier: EnergyTier) -> Tier:
            up_to = (tier.max or inf) / (_KW_PER_HP if "hp" in tier.unit else 1)
            return Tier(tier.rate + tier.adj, up_to, "daily" in tier.unit, "/" in tier.unit, tier.sell)

        periods = [list(map(read, tiers)) for tiers in self.energyratestructure]
        return _scheduled(periods or [[Tier(0)]], self.energyweekdayschedule, self.energyweekendschedule)

    def _demands(self) -> list[Charge]:
        """A ratchet raises the charge on the month's overall peak, or where there is none, those by time of use."""
        charges = []
        if flat := _demand_tiers(self.flatdemandstructure, self.flatdemandunit):
            all_day = [[period] * 24 for period in self.flatdemandmonths or ()]
            charges.append(_scheduled(flat, all_day, all_day))
        if timed := _demand_tiers(self.demandratestructure, self.demandrateunit):
            charges.append(_scheduled(timed, self.demandweekdayschedule, self.demandweekendschedule))
        charges = [charge for charge in charges if any(tier.rate for tiers in charge.tiers for tier in tiers)]
        return [charge._replace(is_ratcheted=place == 0) for place, charge in enumerate(charges)]

    def _ratchet(self) -> Ratchet:
        if self.lookbackpercent:
            months = [month for month, counts in enumerate(self.lookbackmonths) if counts]
            return Ratchet(self.lookbackpercent, self.lookbackrange or _USUAL_MONTHS_BACK, months or range(12))
        share = min(self.demandratchetpercentage)
        return Ratchet(share, _USUAL_MONTHS_BACK) if share else Ratchet()

    def _not_calculated(self) -> Iterator[str]:
        if self._has_nested_tiers:
            yield "the energy charge, whose tiers are in several units (energyratestructure)"
        if not self.energyratestructure:
            yield "an energy charge, which the record lacks (energyratestructure)"
        for key, unit in (("flatdemandstructure", self.flatdemandunit), ("demandratestructure", self.demandrateunit)):
            if getattr(self, key) and "daily" in unit:
                yield f"the daily demand charge ({key})"
            elif getattr(self, key) and unit == "kVA":
                yield f"what a power factor below 1 adds to the charge on kVA ({key})"
        if any(tier.unit == "kWh/kVA" for tiers in self.energyratestructure for tier in tiers):
            yield "how a power factor below 1 moves the tiers in kWh/kVA (energyratestructure)"
        if max(self.demandratchetpercentage) > self._ratchet().share:
            yield "the ratchet's higher share in some months (demandratchetpercentage)"
        if self.demandwindow not in (0, *get_args(DemandMinutes)):
            yield f"demand over {self.demandwindow:g} minutes: {DEMAND_MINUTES} are taken (demandwindow)"
        for key, value in (self.model_extra or {}).items():
            if value and key not in _DESCRIPTIVE:
                what = _NOT_READ.get(key, "what an unknown key holds")
                yield f"{what} ({printable(key[:60])}{_notes_in(value) if key.endswith('attrs') else ''})"


def _check_tiers(tiers: Sequence[DemandTier | EnergyTier], *place: str | int) -> None:
    """Nested tiers start anew in each block, so their order says nothing."""
    if len({tier.unit for tier in tiers if tier.max} - {None}) > 1:
        return
    for number, (tier, following) in enumerate(pairwise(tiers)):
        if not tier.max:
            raise fault("only the last tier can be without a max", *place, number)
        if following.max and following.max <= tier.max:
            raise fault(f"it must be above the max of the tier before, {tier.max:g}", *place, number + 1, "max")


def _demand_tiers(structure: list[list[DemandTier]], unit: str) -> list[list[Tier]]:
    if "daily" in unit:
        return []
    kw = _KW_PER_HP if unit == "hp" else 1
    return [[Tier((tier.rate + tier.adj) / kw, (tier.max or inf) * kw) for tier in tiers] for tiers in structure]


def _scheduled(tiers: list[list[Tier]], weekdays: list[list[int]] | None, weekends: list[list[int]] | None) -> Charge:
    def period_at(month: int, weekday: int, hour: int) -> int:
        schedule = weekends if weekday >= 5 else weekdays
        return schedule[month][hour] if schedule else 0

    return Charge.of(tiers, period_at)


def _day(seconds: float | None) -> date | None:
    return from_ms(int(seconds) * SECOND_MS).date() if seconds else None


def _notes_in(notes: Any) -> str:
    """The first of their names."""
    names = [name for note in notes if isinstance(note, dict) for name in note] if isinstance(notes, list) else []
    shown = ", ".join(quoted(name.strip()) for name in names[:_NOTES_SHOWN])
    return f": {shown}{' and more' if names[_NOTES_SHOWN:] else ''}" if names else ""
