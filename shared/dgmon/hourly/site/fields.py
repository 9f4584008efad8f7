"""Building blocks of the site file's model, whose errors offer the nearest valid name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, PrivateAttr, model_validator
from pydantic_core import PydanticCustomError

from dgmon.core.errors import nearest, quoted
from dgmon.core.models import Model
from dgmon.core.unit_systems import METRIC
from dgmon.hourly.site import formula

Place = tuple[str | int, ...]
AFTER_COMMA = " Inside braces a comma ends a value: put quotes around a text or formula, and write 1,000 as 1000."


class PlanError(ValueError):
    """A fault in how the parts of a site file refer to each other."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.place: Place = place


def fault(message: str, *place: str | int, **more: str) -> PydanticCustomError:
    """An error at `place`, counted from the part of the document that is being validated."""
    return PydanticCustomError("site", "{message}", {"message": message, "place": place, **more})


@dataclass(frozen=True)
class MetricKey:
    in_place_of: str
    to_stored: Callable[[float], float]
    from_stored: Callable[[float], float]

    def field(self) -> Any:
        """Declares it in a `SectionWithUnits`. The rest of dgmon sees only the key that it fills in."""
        field: Any = Field(default=None, exclude=True)
        field.metadata.append(self)
        return field


def metric_for(key: str, stored_unit: str, times: float = 1) -> Any:
    """Declares a key that takes `key` in the metric counterpart of its unit, or in `times` that."""
    measure = METRIC.measure(stored_unit)
    measure = measure._replace(factor=measure.factor * times)
    return MetricKey(key, measure.stored, measure.value).field()


class Section(Model):
    """Something that a user wrote: a part of a site file, a query or a request's body."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                hint = nearest(key, cls.model_fields, 0.6) or f" The keys here are {', '.join(cls.model_fields)}."
                if data[key] is None and ":" in key:
                    hint = " Put a space after the colon."
                elif data[key] is None and not nearest(key, cls.model_fields):
                    hint += AFTER_COMMA
                raise fault(f"unknown key {quoted(key)}.{hint}", key, unknown=key)
        return data


class SectionWithUnits(Section):
    """One whose numbers can also be given in metric units, under keys that are declared with `metric_for`."""

    _typed_as: dict[str, str] = PrivateAttr(default_factory=dict)

    @classmethod
    @cache
    def metric_keys(cls) -> dict[str, MetricKey]:
        marks = ((name, mark) for name, field in cls.model_fields.items() for mark in field.metadata)
        return {name: mark for name, mark in marks if isinstance(mark, MetricKey)}

    @model_validator(mode="before")
    @classmethod
    def _refuse_both_forms(cls, data: Any) -> Any:
        given: dict[str, str] = {}
        for name in data if isinstance(data, dict) else ():
            key = cls.metric_keys()[name].in_place_of if name in cls.metric_keys() else name
            if data[name] is not None and given.setdefault(key, name) != name:
                raise fault(f"{given[key]} gives this already, in another unit. Keep one of the two.", name)
        return data

    @model_validator(mode="after")
    def _convert_metric_keys(self) -> Self:
        for name, mark in self.metric_keys().items():
            if (value := getattr(self, name)) is not None:
                vars(self).update({mark.in_place_of: mark.to_stored(value), name: None})  # the model is frozen
                self._typed_as[mark.in_place_of] = name
                self.model_fields_set.add(mark.in_place_of)
                self.model_fields_set.discard(name)
        return self

    def typed_as(self, key: str) -> str:
        """The key under which the site file gives a value."""
        return self._typed_as.get(key, key)


def _number_as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _no_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise fault("expected a number, not true or false")
    return value


def _no_overflow(factor: float) -> float:
    if abs(factor) > 1e100:
        raise fault("it is too large to calculate with")
    return factor


def _share(value: Any) -> Any:
    if (isinstance(value, str) and value.endswith("%")) or (isinstance(value, int | float) and value > 1):
        raise fault(f"expected a share from 0 to 1, not {quoted(value)}: 75 % is 0.75")
    return _no_boolean(value)


def _written_as_date(value: Any) -> Any:
    try:
        # pydantic would take the year 2005 for Unix seconds.
        return value if isinstance(value, date) else date.fromisoformat(value)
    except (TypeError, ValueError):
        raise fault(f"expected a date such as 2015-06-02, not {quoted(value)}") from None


def _formula(text: str) -> str:
    try:
        formula.parse(text)
    except formula.FormulaError as error:
        raise fault(str(error)) from None
    return text


AS_TEXT = BeforeValidator(_number_as_text, json_schema_input_type=str | float)
Text = Annotated[str, Field(min_length=1, max_length=500), AS_TEXT]
Prose = Annotated[str, Field(max_length=4_000), AS_TEXT]
Reason = Annotated[str, Field(min_length=1, max_length=2_000, pattern=r"\S")]
Formula = Annotated[str, AS_TEXT, AfterValidator(_formula)]
Number = Annotated[float, BeforeValidator(_no_boolean)]
AS_FACTOR = AfterValidator(_no_overflow)
Positive = Annotated[float, Field(gt=0), BeforeValidator(_no_boolean), AS_FACTOR]
NotNegative = Annotated[float, Field(ge=0), BeforeValidator(_no_boolean), AS_FACTOR]
AS_SHARE = BeforeValidator(_share)
Date = Annotated[date, BeforeValidator(_written_as_date)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_no_boolean)]


def or_code(codes: Mapping[str, str]) -> BeforeValidator:
    """Lets a list of choices take the protocol's codes too, in any letter case, and spaces for hyphens."""

    def spell_out(value: Any) -> Any:
        value = "no" if value is False else value  # as YAML 1.1 reads the word
        return codes.get(value.upper(), "-".join(value.lower().split())) if isinstance(value, str) else value

    return BeforeValidator(spell_out)
