\ Three power stations meet the demand of four periods, in MW. A station that is on pays a fixed cost
\ in each period, and must run between its least and its greatest output. Starting it costs extra.
Minimize
 cost:
  + 20 coal_1 + 900 coal_on_1 + 3000 coal_start_1
  + 20 coal_2 + 900 coal_on_2 + 3000 coal_start_2
  + 20 coal_3 + 900 coal_on_3 + 3000 coal_start_3
  + 20 coal_4 + 900 coal_on_4 + 3000 coal_start_4
  + 45 gas_1 + 500 gas_on_1 + 600 gas_start_1
  + 45 gas_2 + 500 gas_on_2 + 600 gas_start_2
  + 45 gas_3 + 500 gas_on_3 + 600 gas_start_3
  + 45 gas_4 + 500 gas_on_4 + 600 gas_start_4
  + 90 oil_1 + 100 oil_on_1 + 50 oil_start_1
  + 90 oil_2 + 100 oil_on_2 + 50 oil_start_2
  + 90 oil_3 + 100 oil_on_3 + 50 oil_start_3
  + 90 oil_4 + 100 oil_on_4 + 50 oil_start_4
Subject To
 demand_1: coal_1 + gas_1 + oil_1 = 180
 demand_2: coal_2 + gas_2 + oil_2 = 340
 demand_3: coal_3 + gas_3 + oil_3 = 520
 demand_4: coal_4 + gas_4 + oil_4 = 260
 coal_least_1: coal_1 - 120 coal_on_1 >= 0
 coal_most_1: coal_1 - 300 coal_on_1 <= 0
 coal_starts_1: coal_start_1 - coal_on_1 >= 0
 coal_least_2: coal_2 - 120 coal_on_2 >= 0
 coal_most_2: coal_2 - 300 coal_on_2 <= 0
 coal_starts_2: coal_start_2 - coal_on_2 + coal_on_1 >= 0
 coal_least_3: coal_3 - 120 coal_on_3 >= 0
 coal_most_3: coal_3 - 300 coal_on_3 <= 0
 coal_starts_3: coal_start_3 - coal_on_3 + coal_on_2 >= 0
 coal_least_4: coal_4 - 120 coal_on_4 >= 0
 coal_most_4: coal_4 - 300 coal_on_4 <= 0
 coal_starts_4: coal_start_4 - coal_on_4 + coal_on_3 >= 0
 gas_least_1: gas_1 - 60 gas_on_1 >= 0
 gas_most_1: gas_1 - 200 gas_on_1 <= 0
 gas_starts_1: gas_start_1 - gas_on_1 >= 0
 gas_least_2: gas_2 - 60 gas_on_2 >= 0
 gas_most_2: gas_2 - 200 gas_on_2 <= 0
 gas_starts_2: gas_start_2 - gas_on_2 + gas_on_1 >= 0
 gas_least_3: gas_3 - 60 gas_on_3 >= 0
 gas_most_3: gas_3 - 200 gas_on_3 <= 0
 gas_starts_3: gas_start_3 - gas_on_3 + gas_on_2 >= 0
 gas_least_4: gas_4 - 60 gas_on_4 >= 0
 gas_most_4: gas_4 - 200 gas_on_4 <= 0
 gas_starts_4: gas_start_4 - gas_on_4 + gas_on_3 >= 0
 oil_least_1: oil_1 - 10 oil_on_1 >= 0
 oil_most_1: oil_1 - 80 oil_on_1 <= 0
 oil_starts_1: oil_start_1 - oil_on_1 >= 0
 oil_least_2: oil_2 - 10 oil_on_2 >= 0
 oil_most_2: oil_2 - 80 oil_on_2 <= 0
 oil_starts_2: oil_start_2 - oil_on_2 + oil_on_1 >= 0
 oil_least_3: oil_3 - 10 oil_on_3 >= 0
 oil_most_3: oil_3 - 80 oil_on_3 <= 0
 oil_starts_3: oil_start_3 - oil_on_3 + oil_on_2 >= 0
 oil_least_4: oil_4 - 10 oil_on_4 >= 0
 oil_most_4: oil_4 - 80 oil_on_4 <= 0
 oil_starts_4: oil_start_4 - oil_on_4 + oil_on_3 >= 0
Binaries
 coal_on_1 coal_on_2 coal_on_3 coal_on_4
 gas_on_1 gas_on_2 gas_on_3 gas_on_4
 oil_on_1 oil_on_2 oil_on_3 oil_on_4
End
