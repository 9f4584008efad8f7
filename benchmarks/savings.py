"""Bills beside NREL's PySAM: the largest difference under each tariff, and the time for a site-year of quarter hours.

python -m benchmarks.savings [--record], with nrel-pysam installed, as in `make bench`. --record keeps SAM's bills for
the tests.
"""

import contextlib
import io
import json
import statistics
import sys
import tempfile
import time
from itertools import chain
from pathlib import Path

from PySAM import Utilityrate5, UtilityRateTools

from dgmon import offline
from dgmon.analysis import questions
from dgmon.analysis.local_data import LocalData
from tests.savings import campus

RECORDED = Path(campus.__file__).with_name("sam.json")
PARTS = {"energy": ["ec"], "demand": ["dc_fixed", "dc_tou"], "fixed": ["fixed", "minimum"]}
RUNS = 5


def sam_model(prices, load_kw, made_kw):
    record = prices["electricity"]
    with contextlib.redirect_stdout(io.StringIO()):
        rates = UtilityRateTools.URDBv8_to_ElectricityRates(json.loads(json.dumps(record)))
    rates |= {"rate_escalation": [0], "ur_nm_credit_month": prices.get("true_up_month", 12) - 1}
    rates |= {"ur_nm_yearend_sell_rate": prices.get("export_per_kwh", 0), "ur_yearzero_usage_peaks": [0] * 12}
    if share := record.get("lookbackpercent"):
        # PySAM's converter leaves out the month's own peak, and gives every month the share of any one.
        months = record.get("lookbackmonths", [True] * 12)
        rates["ur_billing_demand_lookback_percentages"] = [[100 * share * counts, 1] for counts in months]
    model = Utilityrate5.new()
    model.assign(
        {
            "Lifetime": {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0},
            "SystemOutput": {"gen": made_kw, "degradation": [0]},
            "Load": {"load": load_kw},
            "ElectricityRates": rates,
        }
    )
    return model


def sam_bills(model):
    """Each month's two bills. SAM states a true-up apart from the energy charge."""
    outputs = model.Outputs.export()

    def bill(side, month):
        parts = {part: sum(outputs[f"charge_{side}_sys_{own}_ym"][1][month] for own in PARTS[part]) for part in PARTS}
        parts["energy"] = outputs[f"utility_bill_{side}_sys_ym"][1][month] - parts["demand"] - parts["fixed"]
        return [round(amount, 2) for amount in parts.values()]

    return [[*bill("wo", month), *bill("w", month)] for month in range(12)]


def median_s(work):
    seconds = []
    for _ in range(RUNS):
        began = time.process_time()
        work()
        seconds.append(time.process_time() - began)
    return statistics.median(seconds)


def main(folder):
    load_kw, made_kw = campus.powers_kw()
    (file := folder / "campus.csv").write_text(campus.logger_file())
    recorded = {}
    print("| tariff | largest difference | from stored flows | from records | PySAM |\n|---|---|---|---|---|")
    for name, prices in campus.CASES.items():
        (site := folder / "site.yaml").write_text(json.dumps(campus.site(prices)))
        data, model = offline._read_data(site, file, (), None, False), sam_model(prices, load_kw, made_kw)
        from_records_s = median_s(lambda data=data: questions.savings(LocalData(data.site)))
        rows, billing_s = questions.savings(data).rows, median_s(lambda data=data: questions.savings(data))
        sam_s, recorded[name] = median_s(model.execute), sam_bills(model)
        worst = max(abs(own - sam) for own, sam in zip(campus.amounts(rows), chain(*recorded[name]), strict=True))
        print(f"| {name} | ${worst:,.2f} | {billing_s:.2f} s | {from_records_s:.2f} s | {sam_s:.2f} s |")
    if "--record" in sys.argv:
        lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(bills)}" for name, bills in recorded.items())
        RECORDED.write_text(f"{{\n{lines}\n}}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
