# A put on the Euro Stoxx 50, under the smiles that were quoted on 1 March 2010.
# The quotes are from Andreasen and Huge, "Volatility interpolation", 2011. They go with no rate and no dividend.
market:
  names: [SX5E]
  spots: [2772.7]
  vols: [{ file: sx5e-2010-03-01.csv }]
  rate: 0
contract:
  payoff: basket
  type: put
  strike: 2438.9
  maturity: 0.772 # this strike and expiry are quoted at 26.37%
