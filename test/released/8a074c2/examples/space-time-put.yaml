# One linear system for all dates at once. The saved surface answers query --time for any date up to maturity.
market: { names: [ACME], spots: [100], vols: [20%], rate: 5% }
contract: { payoff: basket, type: put, strike: 100, maturity: 1 }
solver: { method: space-time }
