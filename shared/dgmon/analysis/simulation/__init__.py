"""Plants that are not built yet: models in the time domain, their calibration, and populations of customers."""
