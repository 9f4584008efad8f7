# FORWARD
from dgmon.analysis.search.query import Criteria as Criteria
from dgmon.analysis.search.query import facet_counts as facet_counts
from dgmon.analysis.search.query import matching as matching
from dgmon.analysis.search.query import sorted_listings as in_order  # noqa
