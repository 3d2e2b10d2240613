# A put on an asset whose volatility rises as its spot falls. The table has one row per time.
market:
  names: [ACME]
  spots: [100]
  vols:
    - times: [0, 1]
      spots: [60, 80, 100, 120, 150]
      values:
        - [0.34, 0.26, 0.20, 0.18, 0.17]
        - [0.30, 0.25, 0.21, 0.19, 0.18]
  rate: 3%
contract: { payoff: basket, type: put, strike: 100, maturity: 1 }
