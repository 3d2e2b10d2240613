"""Reads a run request (see run.ts) from standard input, times QuantLib on it, and prints the result."""

import json
import resource
import sys
import time

import QuantLib as ql

request = json.load(sys.stdin)
market, contract, settings = request["market"], request["contract"], request["settings"]

today = ql.Date(1, 1, 2025)
ql.Settings.instance().evaluationDate = today
days = ql.Actual365Fixed()
expiry = today + round(365 * contract["maturity"])


def curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(today, rate, days))


def process(quote, vol):
    surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), vol, days))
    return ql.BlackScholesMertonProcess(ql.QuoteHandle(quote), curve(0.0), curve(market["rate"]), surface)


def engine(processes):
    if request["pricer"] == "quantlib-grid":
        nodes = settings["nodes"]
        return ql.Fd2dBlackScholesVanillaEngine(*processes, market["correlation"][0][1], nodes, nodes, settings["steps"])
    joint = ql.StochasticProcessArray(processes, market["correlation"])
    if request["pricer"] == "quantlib-sobol":
        return ql.MCEuropeanBasketEngine(joint, "lowdiscrepancy", timeSteps=1, requiredSamples=settings["paths"], seed=1)
    # A sample is an antithetic pair of paths.
    return ql.MCAmericanBasketEngine(
        joint,
        "pseudorandom",
        timeSteps=settings["dates"],
        antitheticVariate=True,
        requiredSamples=settings["paths"] // 2,
        nCalibrationSamples=settings["paths"] // 8,
        seed=1,
    )


def run():
    start = time.perf_counter()
    quotes = [ql.SimpleQuote(spot) for spot in market["spots"]]
    plain = ql.PlainVanillaPayoff(ql.Option.Call if contract["type"] == "call" else ql.Option.Put, contract["strike"])
    if contract["payoff"] == "min":
        payoff = ql.MinBasketPayoff(plain)
    else:
        payoff = ql.AverageBasketPayoff(plain, ql.Array(len(quotes), 1.0))
    american = contract["exercise"] == "american"
    option = ql.BasketOption(payoff, ql.AmericanExercise(today, expiry) if american else ql.EuropeanExercise(expiry))
    option.setPricingEngine(engine([process(quote, vol) for quote, vol in zip(quotes, market["vols"])]))
    prices = []
    for spots in request.get("scenarios", [market["spots"]]):
        for quote, spot in zip(quotes, spots):
            quote.setValue(spot)
        prices.append(option.NPV())
    result = {"prices": prices, "seconds": time.perf_counter() - start}
    if request["pricer"] == "quantlib-regression":
        result["standardError"] = option.errorEstimate()
    return result


def peak_megabytes():
    # On Linux a child's ru_maxrss starts from its parent's, so the high-water mark in /proc is the true figure.
    try:
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


runs = [run()]
while len(runs) < request["runs"] and sum(each["seconds"] for each in runs) < request["timeLimit"]:
    runs.append(run())
json.dump({**runs[0], "seconds": [each["seconds"] for each in runs], "peakMegabytes": peak_megabytes()}, sys.stdout)
