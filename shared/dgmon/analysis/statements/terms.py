# FORWARD
from dgmon.analysis.statements.payments import OUTPUT as OUTPUT
from dgmon.analysis.statements.payments import PaymentInput as PaymentInput
from dgmon.analysis.statements.payments import check_payment_names as with_known_terms  # noqa
