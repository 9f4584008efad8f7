"""What no logger file says about a plant. A draft asks, and does without an answer."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, get_args

from dgmon.hourly.onboarding.answers import Answers
from dgmon.hourly.onboarding.guess import ANSWERED, DraftQuestion, Guess
from dgmon.hourly.site.about import About, PrimeMover, Technology
from dgmon.hourly.site.model import Fuel


@dataclass(frozen=True)
class _Topic:
    use: str
    channel: str | None = None
    """It is asked only of a draft that has this."""
    choices: tuple[str, ...] = ()


_TOPICS = {
    "about.city": _Topic("search and reports show it"),
    "about.state": _Topic("search and reports show it"),
    "about.technology": _Topic("search and the checks go by it", "generator_kwh", get_args(get_args(Technology)[0])),
    "about.rated_kw": _Topic("the capacity factor needs it", "generator_kwh"),
    "metering": _Topic("net is after the plant's own load, and is the default", "generator_kwh", ("net", "gross")),
    "fuel.lhv": _Topic("the lower one: about 600 for biogas, 930 for natural gas", "generator_fuel_cf"),
    "fuel.lhv_gal": _Topic("the lower one: about 129,000 for diesel", "generator_fuel_gal"),
}


class Plant:
    def __init__(self, answers: Answers) -> None:
        parts = {"about.": (About, PrimeMover), "fuel.": (Fuel,)}
        self._given: dict[str, Any] = {
            at + name: guess.value
            for at, models in parts.items()
            for model in models
            for name, guess in answers.settings(at, model).items()
        }
        self._given["metering"] = answers.choice("metering", _TOPICS["metering"].choices)
        self.rated_kw: float | None = self._given.get("about.rated_kw")

    def settings(self) -> dict[str, Guess[Any]]:
        """Return the answers as keys of a site file."""
        about, fuel = (
            {key.removeprefix(at): value for key, value in self._given.items() if key.startswith(at) and value}
            for at in ("about.", "fuel.")
        )
        if technology := about.pop("technology", None):
            about["prime_movers"] = [{"technology": technology}]
        found = {"about": about, "fuel": fuel, "metering": self._given["metering"]}
        return {key: Guess(value, ANSWERED, is_sure=True) for key, value in found.items() if value}

    def questions(self, channels: Collection[str]) -> Iterator[DraftQuestion]:
        """Ask what matters to a site with these channels."""
        for key, topic in _TOPICS.items():
            if (value := self._given.get(key)) or topic.channel in (None, *channels):
                yield DraftQuestion(
                    key=key,
                    value=value,
                    state="answered" if value else "optional",
                    why=topic.use,
                    doubt=None,
                    alternatives=[choice for choice in topic.choices if choice != value],
                    answerable=True,
                )
