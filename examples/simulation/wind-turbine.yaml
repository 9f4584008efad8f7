# dgmon simulate run wind-turbine.yaml synthetic_weather.csv
kind: wind-turbine
name: A farm's turbine
rated_kw: 100
rotor_diameter_m: 21
power_coefficient: 0.38   # or power_curve: [{speed_m_s: 3, kw: 0}, {speed_m_s: 8, kw: 41}, ...]
cut_in_m_s: 3.5
cut_out_m_s: 25
hub_height_m: 37
anemometer_height_m: 10
forced_outage_rate: 0.03
vary:
  shear_exponent: {uniform: [0.12, 0.25]}
