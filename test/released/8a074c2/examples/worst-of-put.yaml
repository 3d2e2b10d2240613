# A put on whichever of three assets ends lowest.
market:
  names: [ACME, BOLT, CRUX]
  spots: [10, 11, 12]
  vols: [0.25, 0.15, 0.2]
  rate: 0.05
  correlation:
    - [1.0, 0.4, 0.3]
    - [0.4, 1.0, 0.2]
    - [0.3, 0.2, 1.0]
contract: { payoff: min, type: put, strike: 10, maturity: 1 }
