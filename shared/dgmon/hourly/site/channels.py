# FORWARD
from dgmon.core.catalogue import CORE as CORE
from dgmon.core.catalogue import EFFICIENCIES as EFFICIENCIES
from dgmon.core.catalogue import FUEL_ENERGY as FUEL_ENERGY
from dgmon.core.catalogue import FUELS as FUELS
from dgmon.core.catalogue import PLAUSIBLE_PCT as PLAUSIBLE_PCT
from dgmon.core.catalogue import STANDARD as STANDARD
from dgmon.core.catalogue import TOTALS as TOTALS
from dgmon.core.catalogue import Hourly as Hourly
