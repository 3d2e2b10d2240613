# A two-year autocallable on the worst of three oil stocks, with the dates of its published term sheet.
# To price it on a later day, change market.date and the market's numbers. Observations that have passed drop out.
market:
  date: 2025-03-12
  names: [OIL1, OIL2, OIL3]
  spots: [25, 126.85, 109.02]
  vols: [35.354%, 32.416%, 23.255%]
  dividends: [2.904%, 3.724%, 3.887%]
  rate:
    times: [2025-06-09, 2025-09-08, 2025-12-08, 2026-03-09, 2026-06-08, 2026-09-08, 2026-12-07, 2027-03-08]
    zeroRates: [4.110%, 4.075%, 3.977%, 3.888%, 3.814%, 3.770%, 3.731%, 3.706%]
  correlation:
    - [1, 0.563, 0.715]
    - [0.563, 1, 0.591]
    - [0.715, 0.591, 1]
contract:
  payoff: autocallable
  notional: 1000
  initialLevels: [25, 126.85, 109.02]
  observationTimes: [2025-06-09, 2025-09-08, 2025-12-08, 2026-03-09, 2026-06-08, 2026-09-08, 2026-12-07, 2027-03-08]
  paymentTimes: [2025-06-12, 2025-09-11, 2025-12-11, 2026-03-12, 2026-06-11, 2026-09-11, 2026-12-10, 2027-03-11]
  autocallLevel: 100% # if every stock is at or above this, the note repays and ends
  couponLevel: 50% # if every stock is at or above this, it pays the coupon
  coupon: 25.775 # 10.31% a year
  knockInLevel: 50% # if any stock ends below this, the holder takes the worst one's loss
