"""What a plant has saved."""

from dgmon.analysis import questions
from dgmon.analysis.questions import Savings
from dgmon.analysis.savings.answer import SavingsBy
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.parameters import Between, Format
from dgmon.service.api.routing import Routes
from dgmon.service.stored_data import StoredData

routes = Routes("Performance")


class SavingsQuery(Between):
    by: SavingsBy = "month"
    format: Format = "json"
    """CSV holds the rows alone."""
    payback: bool = True
    """It takes the site's whole history to bill. With false it is null, and the answer comes sooner."""


@routes("GET ~/savings", "edit", answer=Savings, gives=(CSV,), cached=True)
def get_savings(request: Request, query: SavingsQuery) -> Savings | Response:
    """The electricity bill without the plant and with it, the heat, cooling, fuel and maintenance, and what is saved.

    Bills go by calendar months on the local clock, so the answer has each whole month that the period touches. A month
    with gaps is never scaled up. A row's notes name every charge that was not calculated.
    """
    data, with_payback = StoredData(request.cloud, request.site), query.payback and query.format == "json"
    answer = questions.savings(data, query.by, query.start, query.end, with_payback)
    return csv_response(answer.as_csv()) if query.format == "csv" else answer
