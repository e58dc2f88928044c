\ One day of a small power grid, dispatched at least cost in six blocks of four hours.
\ A name ends in the hour at which its block starts. Power is in MW, energy in MWh, cost in EUR.
\
\      north (coal) ------- coast (wind)
\        |        \           |
\        |         \          |
\      valley ------------- city (gas, peaker)
\      (solar, battery)
\
\ The dual of a balance row, divided by 4 hours, is the price of energy at that bus.

Minimize
\ Four hours at 35 (coal), 70 (gas) and 160 (peaker) EUR/MWh, and 2 EUR/MWh of battery wear.
 cost:
    140 coal_00 + 280 gas_00 + 640 peaker_00 + 8 discharge_00
  + 140 coal_04 + 280 gas_04 + 640 peaker_04 + 8 discharge_04
  + 140 coal_08 + 280 gas_08 + 640 peaker_08 + 8 discharge_08
  + 140 coal_12 + 280 gas_12 + 640 peaker_12 + 8 discharge_12
  + 140 coal_16 + 280 gas_16 + 640 peaker_16 + 8 discharge_16
  + 140 coal_20 + 280 gas_20 + 640 peaker_20 + 8 discharge_20

Subject To
\ At each bus, generation plus inflow minus outflow meets the demand.
 balance_north_00: coal_00 - north_coast_00 - north_city_00 - north_valley_00 = 40
 balance_north_04: coal_04 - north_coast_04 - north_city_04 - north_valley_04 = 45
 balance_north_08: coal_08 - north_coast_08 - north_city_08 - north_valley_08 = 60
 balance_north_12: coal_12 - north_coast_12 - north_city_12 - north_valley_12 = 60
 balance_north_16: coal_16 - north_coast_16 - north_city_16 - north_valley_16 = 70
 balance_north_20: coal_20 - north_coast_20 - north_city_20 - north_valley_20 = 50
 balance_coast_00: wind_00 + north_coast_00 - coast_city_00 = 30
 balance_coast_04: wind_04 + north_coast_04 - coast_city_04 = 35
 balance_coast_08: wind_08 + north_coast_08 - coast_city_08 = 50
 balance_coast_12: wind_12 + north_coast_12 - coast_city_12 = 55
 balance_coast_16: wind_16 + north_coast_16 - coast_city_16 = 60
 balance_coast_20: wind_20 + north_coast_20 - coast_city_20 = 40
 balance_city_00: gas_00 + peaker_00 + north_city_00 + coast_city_00 - city_valley_00 = 170
 balance_city_04: gas_04 + peaker_04 + north_city_04 + coast_city_04 - city_valley_04 = 190
 balance_city_08: gas_08 + peaker_08 + north_city_08 + coast_city_08 - city_valley_08 = 280
 balance_city_12: gas_12 + peaker_12 + north_city_12 + coast_city_12 - city_valley_12 = 300
 balance_city_16: gas_16 + peaker_16 + north_city_16 + coast_city_16 - city_valley_16 = 390
 balance_city_20: gas_20 + peaker_20 + north_city_20 + coast_city_20 - city_valley_20 = 250
 balance_valley_00: solar_00 + discharge_00 - charge_00 + city_valley_00 + north_valley_00 = 50
 balance_valley_04: solar_04 + discharge_04 - charge_04 + city_valley_04 + north_valley_04 = 55
 balance_valley_08: solar_08 + discharge_08 - charge_08 + city_valley_08 + north_valley_08 = 80
 balance_valley_12: solar_12 + discharge_12 - charge_12 + city_valley_12 + north_valley_12 = 85
 balance_valley_16: solar_16 + discharge_16 - charge_16 + city_valley_16 + north_valley_16 = 110
 balance_valley_20: solar_20 + discharge_20 - charge_20 + city_valley_20 + north_valley_20 = 70

\ DC power flow: a line carries its susceptance times the angle between its ends.
\ North is the reference, with angle 0.
 line_north_coast_00: north_coast_00 + 10 angle_coast_00 = 0
 line_north_coast_04: north_coast_04 + 10 angle_coast_04 = 0
 line_north_coast_08: north_coast_08 + 10 angle_coast_08 = 0
 line_north_coast_12: north_coast_12 + 10 angle_coast_12 = 0
 line_north_coast_16: north_coast_16 + 10 angle_coast_16 = 0
 line_north_coast_20: north_coast_20 + 10 angle_coast_20 = 0
 line_north_city_00: north_city_00 + 8 angle_city_00 = 0
 line_north_city_04: north_city_04 + 8 angle_city_04 = 0
 line_north_city_08: north_city_08 + 8 angle_city_08 = 0
 line_north_city_12: north_city_12 + 8 angle_city_12 = 0
 line_north_city_16: north_city_16 + 8 angle_city_16 = 0
 line_north_city_20: north_city_20 + 8 angle_city_20 = 0
 line_coast_city_00: coast_city_00 - 12 angle_coast_00 + 12 angle_city_00 = 0
 line_coast_city_04: coast_city_04 - 12 angle_coast_04 + 12 angle_city_04 = 0
 line_coast_city_08: coast_city_08 - 12 angle_coast_08 + 12 angle_city_08 = 0
 line_coast_city_12: coast_city_12 - 12 angle_coast_12 + 12 angle_city_12 = 0
 line_coast_city_16: coast_city_16 - 12 angle_coast_16 + 12 angle_city_16 = 0
 line_coast_city_20: coast_city_20 - 12 angle_coast_20 + 12 angle_city_20 = 0
 line_city_valley_00: city_valley_00 - 10 angle_city_00 + 10 angle_valley_00 = 0
 line_city_valley_04: city_valley_04 - 10 angle_city_04 + 10 angle_valley_04 = 0
 line_city_valley_08: city_valley_08 - 10 angle_city_08 + 10 angle_valley_08 = 0
 line_city_valley_12: city_valley_12 - 10 angle_city_12 + 10 angle_valley_12 = 0
 line_city_valley_16: city_valley_16 - 10 angle_city_16 + 10 angle_valley_16 = 0
 line_city_valley_20: city_valley_20 - 10 angle_city_20 + 10 angle_valley_20 = 0
 line_north_valley_00: north_valley_00 + 5 angle_valley_00 = 0
 line_north_valley_04: north_valley_04 + 5 angle_valley_04 = 0
 line_north_valley_08: north_valley_08 + 5 angle_valley_08 = 0
 line_north_valley_12: north_valley_12 + 5 angle_valley_12 = 0
 line_north_valley_16: north_valley_16 + 5 angle_valley_16 = 0
 line_north_valley_20: north_valley_20 + 5 angle_valley_20 = 0

\ The battery keeps 90% of what it takes in, and ends the day as it began.
 battery_00: stored_00 - stored_20 - 3.6 charge_00 + 4 discharge_00 = 0
 battery_04: stored_04 - stored_00 - 3.6 charge_04 + 4 discharge_04 = 0
 battery_08: stored_08 - stored_04 - 3.6 charge_08 + 4 discharge_08 = 0
 battery_12: stored_12 - stored_08 - 3.6 charge_12 + 4 discharge_12 = 0
 battery_16: stored_16 - stored_12 - 3.6 charge_16 + 4 discharge_16 = 0
 battery_20: stored_20 - stored_16 - 3.6 charge_20 + 4 discharge_20 = 0

\ The coal plant changes its output by at most 60 MW from block to block.
 ramp_up_04: coal_04 - coal_00 <= 60
 ramp_down_04: coal_00 - coal_04 <= 60
 ramp_up_08: coal_08 - coal_04 <= 60
 ramp_down_08: coal_04 - coal_08 <= 60
 ramp_up_12: coal_12 - coal_08 <= 60
 ramp_down_12: coal_08 - coal_12 <= 60
 ramp_up_16: coal_16 - coal_12 <= 60
 ramp_down_16: coal_12 - coal_16 <= 60
 ramp_up_20: coal_20 - coal_16 <= 60
 ramp_down_20: coal_16 - coal_20 <= 60

Bounds
\ Thermal plants. Coal cannot run below 50 MW.
 50 <= coal_00 <= 260
 50 <= coal_04 <= 260
 50 <= coal_08 <= 260
 50 <= coal_12 <= 260
 50 <= coal_16 <= 260
 50 <= coal_20 <= 260
 gas_00 <= 150
 gas_04 <= 150
 gas_08 <= 150
 gas_12 <= 150
 gas_16 <= 150
 gas_20 <= 150
 peaker_00 <= 120
 peaker_04 <= 120
 peaker_08 <= 120
 peaker_12 <= 120
 peaker_16 <= 120
 peaker_20 <= 120

\ The forecast of wind and sun. What the grid cannot take is curtailed.
 wind_00 <= 210
 wind_04 <= 180
 wind_08 <= 110
 wind_12 <= 70
 wind_16 <= 60
 wind_20 <= 150
 solar_00 <= 0
 solar_04 <= 30
 solar_08 <= 190
 solar_12 <= 240
 solar_16 <= 20
 solar_20 <= 0

\ A battery of 60 MW and 300 MWh.
 charge_00 <= 60
 charge_04 <= 60
 charge_08 <= 60
 charge_12 <= 60
 charge_16 <= 60
 charge_20 <= 60
 discharge_00 <= 60
 discharge_04 <= 60
 discharge_08 <= 60
 discharge_12 <= 60
 discharge_16 <= 60
 discharge_20 <= 60
 stored_00 <= 300
 stored_04 <= 300
 stored_08 <= 300
 stored_12 <= 300
 stored_16 <= 300
 stored_20 <= 300

\ Thermal limits of the lines, in both directions.
 -120 <= north_coast_00 <= 120
 -120 <= north_coast_04 <= 120
 -120 <= north_coast_08 <= 120
 -120 <= north_coast_12 <= 120
 -120 <= north_coast_16 <= 120
 -120 <= north_coast_20 <= 120
 -130 <= north_city_00 <= 130
 -130 <= north_city_04 <= 130
 -130 <= north_city_08 <= 130
 -130 <= north_city_12 <= 130
 -130 <= north_city_16 <= 130
 -130 <= north_city_20 <= 130
 -140 <= coast_city_00 <= 140
 -140 <= coast_city_04 <= 140
 -140 <= coast_city_08 <= 140
 -140 <= coast_city_12 <= 140
 -140 <= coast_city_16 <= 140
 -140 <= coast_city_20 <= 140
 -110 <= city_valley_00 <= 110
 -110 <= city_valley_04 <= 110
 -110 <= city_valley_08 <= 110
 -110 <= city_valley_12 <= 110
 -110 <= city_valley_16 <= 110
 -110 <= city_valley_20 <= 110
 -80 <= north_valley_00 <= 80
 -80 <= north_valley_04 <= 80
 -80 <= north_valley_08 <= 80
 -80 <= north_valley_12 <= 80
 -80 <= north_valley_16 <= 80
 -80 <= north_valley_20 <= 80

\ Angles take either sign.
 angle_coast_00 free
 angle_coast_04 free
 angle_coast_08 free
 angle_coast_12 free
 angle_coast_16 free
 angle_coast_20 free
 angle_city_00 free
 angle_city_04 free
 angle_city_08 free
 angle_city_12 free
 angle_city_16 free
 angle_city_20 free
 angle_valley_00 free
 angle_valley_04 free
 angle_valley_08 free
 angle_valley_12 free
 angle_valley_16 free
 angle_valley_20 free
End
