# An 18-month step-down note on the worse of two stocks. It cannot be called in its first quarter.
# On a call it pays 10% a year for the time that it has run. The knock-in is tested at every close.
market:
  date: 2026-03-09
  holidays: [2026-04-03, 2026-12-25, 2027-01-01, 2027-03-26]
  names: [CHIP, AUTO]
  spots: [72000, 215000]
  vols: [30%, 27%]
  dividends: [2%, 3.5%]
  rate: 2.8%
  correlation: 0.5
contract:
  payoff: autocallable
  notional: 10000
  initialLevels: [72000, 215000]
  observationTimes: { to: 2027-09-09, every: 3M }
  autocallLevel: [null, 95%, 90%, 90%, 85%, 80%] # null: no call on that date
  autocallPremium: [0, 500, 750, 1000, 1250, 1500]
  finalPremium: 1500 # if it was neither called nor knocked in
  couponLevel: 0
  coupon: 0
  knockInLevel: 55%
  knockInTimes: { to: 2027-09-09, every: business day }
