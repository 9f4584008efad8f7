# FORWARD
from dgmon.analysis.search.descriptors import state_code as state_code
