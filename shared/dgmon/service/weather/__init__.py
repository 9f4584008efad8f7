"""Airport observations from the Iowa Environmental Mesonet."""
