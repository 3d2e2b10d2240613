# The American put on a basket of five assets from Arenstein and Kastoryano (arXiv 2601.00009).
market:
  names: [ACME, BOLT, CRUX, DYNE, ECHO]
  spots: [10, 11, 12, 13, 14]
  vols: [0.25, 0.15, 0.2, 0.1, 0.15]
  rate: 0.05
  correlation:
    - [1.0, 0.4, 0.3, 0.2, 0.1]
    - [0.4, 1.0, 0.2, 0.3, 0.4]
    - [0.3, 0.2, 1.0, 0.1, 0.2]
    - [0.2, 0.3, 0.1, 1.0, 0.3]
    - [0.1, 0.4, 0.2, 0.3, 1.0]
contract:
  payoff: basket
  type: put
  strike: 62
  maturity: 1
  exercise: american
