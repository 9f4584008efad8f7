"""Whatever is done to a site, and however its events are doubled, delayed and reordered, it equals a fresh start."""

import copy
import itertools

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from dgmon.core.corrections import Correction
from dgmon.core.flags import clipped, joined
from dgmon.core.time_parsing import instant_ms
from tests.stack import plant

DAYS = st.integers(0, 5)  # across the end of January
QUEUES = st.sampled_from(["ingest", "aggregate"])
SETTINGS = {
    ("sources", "logger", "points", "energy", "bridge_minutes"): [None, 60, 3000],
    ("sources", "logger", "points", "energy", "scale"): [1, 1.5],
    ("sources", "logger", "time", "marks"): ["start", "end"],
    ("sources", "air", "hold_minutes"): [None, 180, 2000],
    ("quality",): [{"policy": "strict"}, {"policy": "threshold"}],
    ("timezone",): ["America/New_York", "Asia/Kolkata"],
}


def machine_for(stack):
    ids = itertools.count()

    class Site(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.document = plant.site(f"site-{next(ids)}")
            self.path = stack.put_site(self.document)
            self.files, self.withdrawn, self.corrections = {}, {}, {}

        @rule(kind=st.sampled_from([plant.rough, plant.air]), day=DAYS, days=st.integers(1, 2), seed=st.integers(0, 2))
        def upload(self, kind, day, days, seed):
            file = kind(day, days, seed)
            self.files[stack.upload(self.path, *file)] = file

        @precondition(lambda self: self.files)
        @rule(data=st.data())
        def withdraw_or_restore(self, data):
            receipt = list(self.files)[data.draw(st.integers(0, len(self.files) - 1))]
            if receipt in self.withdrawn:
                stack.delete(f"{self.path}/withdrawals/{self.withdrawn.pop(receipt)}")
                return
            while stack.pollers["ingest"].poll():  # a file can be withdrawn once it has arrived
                pass
            self.withdrawn[receipt] = stack.delete(receipt).json()["withdrawal_id"]

        @rule(
            action=st.sampled_from(["change", "delete", "accept", "reject"]),
            channel=st.sampled_from(["generator_kwh", "generator_fuel_cf"]),
            day=DAYS,
            hours=st.integers(1, 30),
        )
        def correct(self, action, channel, day, hours):
            start, end = (f"{plant.FIRST_DAY + plant.timedelta(day, 3600 * h):%Y-%m-%dT%H}:00Z" for h in (0, hours))
            numbers = {"scale": 1.1} if action == "change" else {}
            body = {"action": action, "channel": channel, "start": start, "end": end, "reason": "a test"} | numbers
            made = stack.post(f"{self.path}/corrections", body)["correction_id"]
            self.corrections[made] = Correction(
                made, action, channel, *(instant_ms(t, None) for t in (start, end)), **numbers
            )

        @precondition(lambda self: self.corrections)
        @rule(data=st.data())
        def undo(self, data):
            undone = list(self.corrections)[data.draw(st.integers(0, len(self.corrections) - 1))]
            del self.corrections[undone]
            stack.delete(f"{self.path}/corrections/{undone}")

        @rule(place=st.sampled_from(list(SETTINGS)), choice=st.integers(0, 5))
        def change_settings(self, place, choice):
            part = self.document = copy.deepcopy(self.document)
            for key in place[:-1]:
                part = part[key]
            part[place[-1]] = SETTINGS[place][choice % len(SETTINGS[place])]
            stack.put_site(self.document)

        @rule(queue=QUEUES)
        def double(self, queue):
            stack.repeat_messages(queue)

        @rule(queue=QUEUES)
        def reorder(self, queue):
            stack.messages(queue).reverse()

        @rule(queue=QUEUES, has_time=st.booleans())
        def deliver_one(self, queue, has_time):
            stack.functions["aggregate"].timeout_s = 900 if has_time else 1
            stack.pollers[queue].poll()

        @rule()
        def settle(self):
            stack.settle()

        def teardown(self):
            stack.settle()
            files = [file for receipt, file in self.files.items() if receipt not in self.withdrawn]
            arguments = self.document, files, list(self.corrections.values())
            assert stack.csv(f"{self.path}/hourly", detail="true") == plant.processed(*arguments)
            assert stack.follow(f"{self.path}/download", detail="true").decode() == plant.processed(*arguments)
            fresh = plant.afresh(*arguments)
            episodes = joined(clipped(fresh.episodes(), fresh.span.start_ms, fresh.span.end_ms))
            expected = [(one.channel, fresh.plan.zone.label(one.start_ms), one.level, one.reason) for one in episodes]
            flags = stack.get(f"{self.path}/flags")["flags"]
            assert sorted((one["channel"], one["start"], one["level"], one["reason"]) for one in flags) == sorted(
                expected
            )
            assert "pending" not in {stack.get(receipt)["status"] for receipt in self.files}

    return Site


def test_the_stored_result_is_that_of_computing_everything_afresh(stack):
    limits = {"max_examples": 12, "stateful_step_count": 20, "deadline": None, "database": None}
    limits["phases"] = [Phase.generate]  # shrinking would take many minutes
    run_state_machine_as_test(
        seed(2024)(machine_for(stack)), settings=settings(**limits, suppress_health_check=list(HealthCheck))
    )
