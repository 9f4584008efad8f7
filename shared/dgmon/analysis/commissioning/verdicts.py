"""What a commissioning check answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from dgmon.core.models import Model

Status = Literal["passed", "failed", "not-applicable"]
Kind = Literal[
    "limits", "same-quantity", "correlation", "site-check", "efficiency", "holes", "spikes", "flat-line",
    "identical-units", "drift", "output", "clock",
]  # fmt: skip


class Stretch(Model):
    start: str
    end: str
    value: float | None
    """The worst value in it, where there is one."""
    suspect: str | None = None
    """Where channels disagree, the one that is likeliest to be at fault in it. Otherwise it is the check's first."""


class Verdict(Model):
    check: Kind
    subject: str
    """A channel, or the name of a comparison."""
    channels: list[str]
    status: Status
    reason: str
    numbers: dict[str, float] = {}
    worst: list[Stretch] = []
    """Where to look, worst first. Only a failed check has any."""


class Commissioning(Model):
    site: str
    synthetic: bool
    start: str | None
    end: str | None
    status: Status
    """Failed if any check did, or else not applicable with less than a day of data."""
    suspects: list[str] = []
    """The channels of the failed checks, the likeliest cause first. Holes name none."""
    checks: list[Verdict]


def spelled(number: float, digits: int = 6) -> str:
    """To so many significant digits, with no exponent at a meter's magnitudes."""
    return f"{float(f'{number:.{digits}g}'):,.15g}"


@dataclass(frozen=True)
class Case:
    """A check that is yet to be judged."""

    check: Kind
    subject: str
    channels: Sequence[str] = ()

    def skipped(self, reason: str) -> Verdict:
        return self._verdict("not-applicable", reason)

    def judged(self, fails: bool, reason: str, worst: Sequence[Stretch] = (), **numbers: float) -> Verdict:
        verdict = self._verdict("failed" if fails else "passed", reason)
        verdict.numbers = {name: round(number, 6) for name, number in numbers.items()}
        verdict.worst = list(worst) if fails else []
        return verdict

    def _verdict(self, status: Status, reason: str) -> Verdict:
        return Verdict(
            check=self.check, subject=self.subject, channels=list(self.channels), status=status, reason=reason
        )
