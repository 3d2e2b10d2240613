# A two-year phoenix with memory, on the worst of three indices, under skew.
# It pays 7% a year, quarterly, while every index is at or above 70%. Missed coupons are paid with the next one.
market:
  date: 2026-03-09
  names: [EUROPE, AMERICA, JAPAN]
  spots: [5400, 6200, 39000]
  vols: # local vols: one row per time, one column per spot
    - times: [3M, 1Y, 2Y]
      spots: [2200, 3200, 4300, 5400, 6500, 8100]
      values:
        - [52%, 40%, 28%, 17%, 13%, 15%]
        - [44%, 35%, 26%, 18%, 14%, 14%]
        - [39%, 32%, 25%, 19%, 15%, 14%]
    - times: [3M, 1Y, 2Y]
      spots: [2500, 3700, 5000, 6200, 7400, 9300]
      values:
        - [56%, 43%, 29%, 16%, 12%, 14%]
        - [47%, 37%, 27%, 17%, 13%, 13%]
        - [41%, 34%, 26%, 19%, 14%, 13%]
    - times: [3M, 1Y, 2Y]
      spots: [16000, 23000, 31000, 39000, 47000, 58000]
      values:
        - [50%, 40%, 30%, 21%, 18%, 20%]
        - [43%, 36%, 28%, 21%, 18%, 19%]
        - [38%, 33%, 27%, 21%, 19%, 19%]
  dividends: [3%, 1.3%, 1.8%]
  rate: { times: [6M, 1Y, 2Y], zeroRates: [3.6%, 3.45%, 3.3%] }
  correlation:
    - [1, 0.7, 0.55]
    - [0.7, 1, 0.6]
    - [0.55, 0.6, 1]
contract:
  payoff: autocallable
  notional: 1000
  initialLevels: [5400, 6200, 39000]
  observationTimes: { to: 2028-03-09, every: 3M }
  autocallLevel: 100%
  couponLevel: 70%
  coupon: 17.5
  memory: true
  knockInLevel: 60% # tested at maturity only
