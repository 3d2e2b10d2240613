# A European put on the sum of three assets. scenarios.csv and quotes.csv go with it.
market:
  names: [ACME, BOLT, CRUX]
  spots: [10, 11, 12]
  vols: [0.25, 0.15, 0.2]
  rate: 0.05
  correlation:
    - [1.0, 0.4, 0.3]
    - [0.4, 1.0, 0.2]
    - [0.3, 0.2, 1.0]
contract: { payoff: basket, type: put, strike: 34, maturity: 1 }
