# FORWARD
from dgmon.analysis.statements.statement import JSON as JSON
from dgmon.analysis.statements.statement import PDF as PDF
from dgmon.analysis.statements.statement import SUMS as SUMS
from dgmon.analysis.statements.statement import parse_statement as parsed  # noqa
from dgmon.analysis.statements.statement import path_of as path_of
from dgmon.analysis.statements.statement import sha256_of as sha256_of
from dgmon.analysis.statements.statement import sums_text as sums_text
