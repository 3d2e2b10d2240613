# A two-year phoenix in euros on the worst of three assets, priced from a desk's files. All the data is made up.
market:
  date: 2026-03-09
  names: [ALDER, BIRCH, CEDAR, HAZEL, MAPLE]
  spots: [42.1, 78.4, 212.5, 31.6, 118]
  vols:
    - file: alder-vols.csv
    - file: birch-vols.csv
    - file: cedar-vols.csv
    - { times: [6M, 1Y, 2Y], implied: [34%, 32%, 31%] }
    - 27%
  dividends: [{ file: alder-dividends.csv }, 2.8%, 1.1%, 4%, 0]
  quanto: [null, null, { rate: 3.9%, fxVol: 8%, correlation: -0.2 }, null, null] # CEDAR is in dollars
  rate: { file: curve.csv }
  correlation: { file: correlation.csv }
contract:
  payoff: autocallable
  assets: [ALDER, BIRCH, CEDAR]
  notional: 1000
  initialLevels: [42.1, 78.4, 212.5]
  observationTimes: { to: 2028-03-09, every: 3M }
  autocallLevel: 100%
  couponLevel: 70%
  coupon: 35
  memory: true
  knockInLevel: 60%
