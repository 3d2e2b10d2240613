# A phoenix that was issued in March 2025, with its terms as they were written. Five observations have passed.
# MINER has since closed below the knock-in level, and the last two coupons were missed.
market:
  date: 2026-07-20
  names: [MINER, STEEL]
  spots: [29.1, 103]
  vols: [36%, 30%]
  dividends: [4%, 2.5%]
  rate: 3.2%
  correlation: 0.6
contract:
  payoff: autocallable
  notional: 1000
  initialLevels: [44, 118]
  observationTimes: { from: 2025-03-10, to: 2027-03-10, every: 3M }
  autocallLevel: [100%, 100%, 100%, 100%, 95%, 95%, 90%, 90%]
  couponLevel: 70%
  coupon: 27.5
  memory: true
  knockInLevel: 60%
  knockInTimes: { from: 2025-03-10, to: 2027-03-10, every: business day }
  # What has happened so far:
  couponsOwed: 55
  knockedIn: true
