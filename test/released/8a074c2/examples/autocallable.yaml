# A two-year note on the worst of three assets. Its levels are shares of the initial levels.
market:
  names: [ACME, BOLT, CRUX]
  spots: [100, 100, 100]
  vols: [25%, 30%, 22%]
  dividends: [2%, 2%, 2%]
  rate: 3.5%
  correlation: 0.55
contract:
  payoff: autocallable
  notional: 100
  initialLevels: [100, 100, 100]
  observationTimes: [0.5, 1, 1.5, 2]
  autocallLevel: 100% # at or above this, the note repays and ends
  couponLevel: 70% # at or above this, it pays the coupon
  coupon: 4
  memory: true # along with any that were missed
  knockInLevel: 60% # below this at the end, the holder takes the worst asset's loss
