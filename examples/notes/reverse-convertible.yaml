# A one-year barrier reverse convertible on the worse of two stocks. It pays 7% a year, quarterly, and has no call.
# If either stock ever trades below 65%, the holder takes any loss of the worse one at maturity.
market:
  date: 2026-03-09
  names: [FOOD, BANK]
  spots: [88.2, 31.5]
  vols: [18%, 28%]
  dividends: [3.4%, 2.8%]
  rate: 1%
  correlation: 0.4
contract:
  payoff: autocallable
  notional: 1000
  initialLevels: [88.2, 31.5]
  observationTimes: { to: 2027-03-09, every: 3M }
  paymentTimes: [2026-06-16, 2026-09-16, 2026-12-16, 2027-03-16]
  autocallLevel: null
  couponLevel: 0 # paid whatever the stocks do
  coupon: 17.5
  knockInLevel: 65%
  knockInTimes: continuous
  creditSpread: 0.6% # the issuer's
