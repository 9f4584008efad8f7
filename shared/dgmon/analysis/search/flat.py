# FORWARD
from dgmon.analysis.search.descriptors import COLUMNS as COLUMNS
from dgmon.analysis.search.descriptors import GeoFeature as GeoFeature
from dgmon.analysis.search.descriptors import feature_of as feature_of
from dgmon.analysis.search.descriptors import row_of as row_of
