# The paper's American put on three assets, by the paper's method: time steps on a grid of 2^6 points per asset,
# held as a quantized tensor train. Pass --bits 8 for the paper's finest grid.
market:
  names: [ACME, BOLT, CRUX]
  spots: [10, 11, 12]
  vols: [0.25, 0.15, 0.2]
  rate: 0.05
  correlation:
    - [1.0, 0.4, 0.3]
    - [0.4, 1.0, 0.2]
    - [0.3, 0.2, 1.0]
contract: { payoff: basket, type: put, strike: 34, maturity: 1, exercise: american }
solver: { method: time-stepping, bits: 6 }
