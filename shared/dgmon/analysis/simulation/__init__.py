"""Plants that are not built yet: models in the time domain, their calibration, and populations of customers.

- Input: `system` and `loading` for the system file, `hour_tables` and `weather_files` for hours, `params` for options.
- Models: `plant` is what they share; `sunlight`, `solar_thermal` and `generators` are the physics; and `randomness`.
- Questions: `running` one system, `calibration` (with `fitting` and `validation`), and a `population`.
- Output: `outputs` for hours, `text` and `plots` for figures. `local` is the Python API, on files and frames.
"""
