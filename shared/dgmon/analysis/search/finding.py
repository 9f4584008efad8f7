# FORWARD
from dgmon.analysis.search.query import Criteria as Criteria
from dgmon.analysis.search.query import facet_counts as facet_counts
from dgmon.analysis.search.query import in_order as in_order
from dgmon.analysis.search.query import matching as matching
