"""What a site pays for electricity and fuel."""

from dgmon.hourly.site.fields import Section


class Prices(Section):
    """They can change from a date."""


class SitePrices(Prices):
    """They stay private."""
