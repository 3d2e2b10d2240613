# A two-year contingent-income note on the worse of two indices. It pays 9% a year while both are at or above 75%.
# The issuer may redeem it at par each quarter after the first, and does so when that is cheaper.
market:
  date: 2026-03-09
  names: [LARGE, SMALL]
  spots: [6200, 2300]
  vols: [19%, 24%]
  dividends: [1.3%, 1.4%]
  rate: 3.8%
  correlation: 0.8
contract:
  payoff: autocallable
  notional: 1000
  initialLevels: [6200, 2300]
  observationTimes: { to: 2028-03-09, every: 3M }
  callTimes: { from: 2026-06-09, to: 2027-12-09, every: 3M } # a schedule leaves out its `from`
  autocallLevel: null
  couponLevel: 75%
  coupon: 22.5
  knockInLevel: 65% # tested at maturity only
