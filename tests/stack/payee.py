"""A site that is paid by the kWh, and what a payer does with it. Days are counted from 1 January 2024."""

from datetime import datetime, timedelta

from tests.research.builders import csv_of, document


def date_of(day):
    return f"{datetime(2024, 1, 1) + timedelta(days=day):%Y-%m-%d}"


def days(first, end):
    return {"start": date_of(first), "end": date_of(end)}


def site(site_id="plant", payments=None, locked=False, **keys):
    incentive = {"payments_usd": payments or {"energy": "0.1 * generator_kwh"}, "locked": locked}
    return document(["generator_kwh"], site_id, minutes=60, incentive=incentive) | keys


def file(first, end, kwh=100):
    """A day at 100 kWh an hour is worth $240. Its hours differ, as those of a logger that is not frozen."""
    hours = [kwh + (1 if hour % 2 else -1) for hour in range(24 * (end - first))]
    return f"log-{first}.csv", csv_of(f"{date_of(first)}T00:00", generator_kwh=hours).encode()


class Payee:
    def __init__(self, stack, *files, **keys):
        self.stack, self.path = stack, stack.site_with(site(**keys), files)

    def send(self, *file):
        receipt = self.stack.upload(self.path, *file)
        self.stack.settle()
        return receipt

    def post(self, route, body, **options):
        answer = self.stack.post(f"{self.path}/{route}", body, **options)
        self.stack.settle()
        return answer

    def preview(self, first, end, status=None, **keys):
        return self.post("dry-runs/statement", days(first, end) | keys, status=status)

    def close(self, first, end, **keys):
        return self.now(self.post("statements", days(first, end) | {"reason": "due"} | keys))

    def void(self, statement, paid):
        return self.post(f"statements/{statement['statement_id']}/void", {"reason": "a slip", "paid": paid})

    def now(self, statement):
        return self.stack.get(f"{self.path}/statements/{statement['statement_id']}")

    @property
    def account(self):
        return self.stack.get(f"{self.path}/account")
