"""Whatever a payer and a payee do, and whichever AWS call fails, the amounts due add up to the account's worth.

The worth comes from a model that shares no code with the product.
"""

import random
from dataclasses import dataclass

import pytest

from tests.stack.payee import Payee, days, file, site
from tests.stack.test_faults import Fault

DAYS = 8
PERIODS = [(0, 2), (2, 4), (4, 6), (6, 8), (0, 4), (4, 8), (0, 8), (1, 3), (3, 6), (5, 6)]


@dataclass
class Closed:
    id: str
    days: frozenset
    rate: float
    enters: bool
    is_void: bool = False


class Model:
    def __init__(self):
        self.files, self.scales, self.rate, self.closed = {}, [1] * DAYS, 0.1, []

    def worth_usd(self, own_days, rate):
        """There is a bonus, so that a period is not worth the sum of its parts."""
        latest = dict(self.files.values())
        amounts = [24 * latest[day] * self.scales[day] for day in own_days if day in latest]
        return round(rate * sum(amounts), 2) + 50 * (sum(amounts) > 7000)

    def account(self):
        periods = []
        for one in (one for one in self.closed if not one.is_void):
            if one.enters or all(other.days == one.days for other in periods if other.days & one.days):
                periods = [*(other for other in periods if not other.days & one.days), one]
        return periods

    def close(self, statement_id, own_days, true_up):
        """Whether the statement has an amount due."""
        others = [one.days for one in self.account() if one.days & own_days and one.days != own_days]
        is_inside = any(own_days < other for other in others)
        enters = not others or (true_up and all(other < own_days for other in others))
        if enters or is_inside:
            self.closed.append(Closed(statement_id, own_days, self.rate, enters))
        return enters or is_inside


def terms(rate):
    return {"energy": f"{rate} * generator_kwh", "bonus": "50 * (generator_kwh > 7000)"}


class Story:
    def __init__(self, stack, rng):
        self.stack, self.rng, self.model, self.checked = stack, rng, Model(), 0
        self.payee = Payee(stack, payments=terms(0.1), estimate_days=0)
        for day in range(DAYS):
            if day in (0, DAYS - 1) or rng.random() < 0.7:
                self.late_file(day)
        self.kept = set(self.model.files)  # so that no period is ever without data

    def failing(self, method, route, **options):
        """Make a request until it succeeds, and work off its consequences, while one call fails."""
        rng, stack = self.rng, self.stack
        function = rng.choice(["api", "aggregate", "aggregate"])
        stack.services.interceptors.append(
            fault := Fault(function, rng.randrange(12 if function == "api" else 70), rng.random() < 0.5)
        )
        headers = {"Authorization": f"Bearer {stack.token}"}
        for _ in range(2):
            if (answer := stack.http.request(method, stack.url + route, headers=headers, **options)).status_code < 500:
                break
        stack.drain()
        stack.services.interceptors.remove(fault)
        stack.failures.clear()
        assert answer.status_code < 400, answer.text
        return answer

    def late_file(self, day=None):
        day, kwh = self.rng.randrange(DAYS) if day is None else day, self.rng.randrange(50, 150)
        self.model.files[self.payee.send(*file(day, day + 1, kwh))] = day, kwh

    def withdrawal(self):
        if receipts := sorted(self.model.files.keys() - self.kept):
            self.failing("DELETE", receipt := self.rng.choice(receipts))
            del self.model.files[receipt]

    def correction(self):
        day, scale = self.rng.randrange(DAYS), self.rng.choice([0.5, 2])
        body = {"action": "recalibrate", "channel": "generator_kwh", "scale": scale, "reason": str(self.rng.random())}
        self.failing("POST", f"{self.payee.path}/corrections", json=body | days(day, day + 1))
        self.model.scales[day] *= scale

    def new_terms(self):
        self.model.rate = self.rng.choice([0.1, 0.12, 0.3])
        self.failing("PUT", self.payee.path, json=site(payments=terms(self.model.rate), estimate_days=0))

    def void(self):
        if standing := [one for one in self.model.closed if not one.is_void]:
            one, body = self.rng.choice(standing), {"reason": "a slip", "paid": self.rng.random() < 0.5}
            self.failing("POST", f"{self.payee.path}/statements/{one.id}/void", json=body)
            one.is_void = True

    def closing(self):
        model, (first, end) = self.model, self.rng.choice(PERIODS)
        own_days, true_up = frozenset(range(first, end)), self.rng.random() < 0.4
        if not own_days & {model.files[receipt][0] for receipt in self.kept}:
            return
        body = days(first, end) | {"reason": "due", "true_up": true_up, "run": f"run-{self.rng.getrandbits(32)}"}
        statement = self.payee.now(self.failing("POST", f"{self.payee.path}/statements", json=body).json())
        assert (statement["due_usd"] is not None) == model.close(statement["statement_id"], own_days, true_up)
        if statement["due_usd"] is not None:
            assert round(sum(line["amount_usd"] for line in statement["lines"]), 2) == statement["due_usd"]
            rows = self.stack.get("/v1/statements")["statements"]
            assert sum(row["due_usd"] or 0 for row in rows) == pytest.approx(self.worth_usd(), abs=0.001)
            self.checked += 1

    def worth_usd(self):
        return sum(self.model.worth_usd(one.days, one.rate) for one in self.model.account())


@pytest.mark.parametrize("seed", range(6))
def test_the_amounts_due_add_up_to_the_worth_of_the_accounts_periods(stack, quick_reports, seed):
    story = Story(stack, rng := random.Random(seed))
    steps = [story.late_file, story.withdrawal, story.correction, story.new_terms, story.void, *[story.closing] * 4]
    for _ in range(30):
        rng.choice(steps)()
        account = story.payee.account
        assert {one["statement_id"] for one in account["periods"]} == {one.id for one in story.model.account()}
        assert (account["worth_usd"], account["recalculating"]) == (pytest.approx(story.worth_usd(), abs=0.001), False)
    assert story.checked >= 4
    assert not any(stack.get("/v1/dead-letters")["queues"].values())
