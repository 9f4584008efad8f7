"""A site file that someone hands in. Its payments may name figures, which the layer that loads it does not know."""

from dgmon.hourly.site.loading import load_site
from dgmon.hourly.site.plan import Plan


def checked_site(content: bytes, origin: str = "") -> Plan:
    return load_site(content, origin, _with_known_terms)


def _with_known_terms(plan: Plan) -> Plan:
    if not plan.site.incentive.model_fields_set:
        return plan
    from dgmon.analysis.statements.payments import check_payment_names

    return check_payment_names(plan)
