# An 18-month buffered note on a weighted basket of four indices. It has no coupon and no call.
# It pays twice the basket's gain, up to 24% of the notional. The first 10% of a fall costs nothing.
market:
  date: 2026-03-09
  names: [EUROPE, JAPAN, BRITAIN, SWISS]
  spots: [5400, 2800, 8700, 12500]
  vols: [18%, 20%, 14%, 13%]
  dividends: [3%, 2.2%, 3.5%, 3%]
  rate: 3.8%
  correlation: 0.65
contract:
  payoff: autocallable
  underlying: basket
  weights: [40%, 25%, 20%, 15%]
  notional: 1000
  initialLevels: [5400, 2800, 8700, 12500]
  observationTimes: [2027-09-09]
  paymentTimes: [2027-09-14]
  autocallLevel: null
  couponLevel: 0
  coupon: 0
  participation: 200%
  cap: 12% # of the basket's gain, before the participation
  knockInLevel: 90%
  strike: 90%
  gearing: 1 # 1% of the notional for each 1% below the buffer
