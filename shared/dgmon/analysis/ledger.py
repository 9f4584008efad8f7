# FORWARD
from dgmon.analysis.energy_balance import EnergyBalance as Ledger  # noqa
