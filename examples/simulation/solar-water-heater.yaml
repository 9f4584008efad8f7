# dgmon simulate population solar-water-heater.yaml synthetic_weather.csv --customers 5000 --seed 1
kind: solar-water-heater
name: Solar water heaters
area_m2: 5.6
tank_gal: 80
draw_gal_day: 55
backup_kw: 4.5
mains_f: 52
mains_swing_f: 10
pump_kw: 0.04
latitude: 42.5      # a TMY3 or EPW file brings its own place
longitude: -76.5
vary:
  area_m2: {choices: [3.7, 5.6, 7.4], weights: [3, 5, 2]}
  azimuth_deg: {normal: [180, 25]}      # the mean and the standard deviation
  tilt_deg: {uniform: [20, 45]}
  draw_gal_day: {lognormal: [55, 20]}
  load_shift_h: {uniform: [-1, 1]}      # early and late risers
