# A put on the geometric mean of four assets. It has a closed form, which verify uses.
market:
  spots: [100, 95, 105, 100]
  vols: [20%, 25%, 30%, 20%]
  rate: 3%
  correlation: 0.5
contract: { payoff: geometric, type: put, strike: 100, maturity: 0.5 }
