"""What logger files seldom say about a plant. A draft asks, and does without an answer."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, get_args

from dgmon.hourly.onboarding.channels import ChannelDraft
from dgmon.hourly.onboarding.guesses import Answers, Guess, answered
from dgmon.hourly.onboarding.questions import DraftQuestion
from dgmon.hourly.site.about import About, PrimeMover, Technology
from dgmon.hourly.site.model import Fuel, Site


@dataclass(frozen=True)
class _Topic:
    use: str
    channel: str | None = None
    """It is asked only of a draft that has this."""
    choices: tuple[str | bool, ...] = ()


_TOPICS = {
    "about.city": _Topic("search and reports show it"),
    "about.state": _Topic("search and reports show it"),
    "about.programme": _Topic("its managers look after the site, and its payment runs find it"),
    "private": _Topic("a private site stays hidden after its promotion", choices=(True,)),
    "about.technology": _Topic("search and the checks go by it", "generator_kwh", get_args(get_args(Technology)[0])),
    "about.rated_kw": _Topic("the capacity factor needs it", "generator_kwh"),
    "metering": _Topic("net is after the plant's own load, and is the default", "generator_kwh", ("net", "gross")),
    "fuel.lhv": _Topic("the lower one: about 600 for biogas, 930 for natural gas", "generator_fuel_cf"),
    "fuel.lhv_gal": _Topic("the lower one: about 129,000 for diesel", "generator_fuel_gal"),
}


class Plant:
    def __init__(self, answers: Answers) -> None:
        parts = {"about.": (About, PrimeMover), "fuel.": (Fuel,), "": (Site,)}
        self._known: dict[str, Guess[Any]] = {
            at + name: guess
            for at, models in parts.items()
            for model in models
            for name, guess in answers.settings(at, model).items()
            if at + name in _TOPICS and guess.value
        }
        self.rated_kw: float | None = rating.value if (rating := self._known.get("about.rated_kw")) else None

    def learn_from(self, channels: Mapping[str, ChannelDraft]) -> None:
        """Take what the headers do say, where there is no answer."""
        if "generator_kwh" in channels and channels["generator_kwh"].is_gross:
            self._known.setdefault("metering", Guess("gross", "header", "the output's header says so"))

    def settings(self) -> dict[str, Guess[Any]]:
        """Return what is known, as keys of a site file."""
        about, fuel = (
            {key.removeprefix(at): guess.value for key, guess in self._known.items() if key.startswith(at)}
            for at in ("about.", "fuel.")
        )
        if technology := about.pop("technology", None):
            about["prime_movers"] = [{"technology": technology}]
        parts = {key: answered(part) for key, part in (("about", about), ("fuel", fuel)) if part}
        return parts | {key: guess for key, guess in self._known.items() if "." not in key}

    def questions(self, channels: Collection[str]) -> Iterator[DraftQuestion]:
        """Ask what matters to a site with these channels."""
        for key, topic in _TOPICS.items():
            if (known := self._known.get(key)) or topic.channel in (None, *channels):
                value = known.value if known else None
                yield DraftQuestion(
                    key=key,
                    value=value,
                    state="optional" if not known else "answered" if known.is_sure else "guess",
                    code=known.basis if known else "unsettled",
                    why=known.why if known else topic.use,
                    doubt=None,
                    doubts=[],
                    alternatives=[choice for choice in topic.choices if choice != value],
                    answerable=True,
                )
