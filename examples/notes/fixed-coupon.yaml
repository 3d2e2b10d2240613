# A six-month fixed-coupon note on the worse of two stocks. It pays 12% a year, monthly, until it is called.
# If a stock ends below the strike, the holder gets the worse one's shares, bought at the strike.
market:
  date: 2026-03-09
  names: [CLOUD, PHONE]
  spots: [412.5, 228.4]
  vols: [38%, 29%]
  dividends: [0, 0.5%]
  rate: 4%
  correlation: 0.6
contract:
  payoff: autocallable
  notional: 100000
  initialLevels: [412.5, 228.4]
  observationTimes: { to: 2026-09-09, every: 1M }
  paymentTimes: [2026-04-13, 2026-05-13, 2026-06-11, 2026-07-13, 2026-08-12, 2026-09-11]
  autocallLevel: 98%
  couponLevel: 0 # paid whatever the stocks do
  coupon: 1000
  strike: 85%
  knockInLevel: 85% # at the strike, so there is no separate barrier
