# dgmon simulate run collector.yaml synthetic_weather.csv
kind: collector
name: A field that preheats wash water
area_m2: 120
intercept: 0.72     # the efficiency line, from the test report
loss_w_m2_k: 4.1
tilt_deg: 40
inlet_f: 100
latitude: 42.5      # a TMY3 or EPW file brings its own place
longitude: -76.5
