# dgmon simulate calibrate cogeneration.yaml synthetic_farm.csv --output fitted.yaml
# dgmon simulate population fitted.yaml synthetic_farm.csv --customers 200 --seed 1
kind: cogeneration
name: An engine on each dairy
rated_kw: 200
control: follow-power   # or base-load, or follow-heat
# part_load, heat_recovery, forced_outage_rate and repair_h are left open, for calibrate to fit.
vary:
  rated_kw: {choices: [150, 200, 300], weights: [1, 2, 1]}
  load_scale: {lognormal: [1, 0.3]}   # larger and smaller farms
  load_shift_h: {uniform: [-2, 2]}    # which milk at other times
