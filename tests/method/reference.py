"""The method once more, in plain Python and straight from its text, to hold the product against.

It shares no code with the product. Times are minutes after midnight, and formulas are evaluated by Python. A row
gives each point's cell, and under (point, "status") and (point, "back") what its file says about it.
"""

import math
from collections import defaultdict
from functools import cache
from itertools import pairwise
from statistics import fmean, median_low

MISSING = "missing"
LEVELS = {None: 3, "guess": 2, "fault": 1}
COMBINE = {"sum": sum, "mean": fmean, "max": max, "min": min}


def evaluate(formula, values):
    code = compile(formula, "formula", "eval")
    scope = {"min": min, "max": max, "abs": abs} | values
    if any(scope[name] is None for name in code.co_names):
        return None
    try:
        return float(eval(code, scope))
    except ZeroDivisionError:
        return None


def names_in(*formulas):
    return [name for formula in formulas if formula for name in compile(formula, "formula", "eval").co_names]


def snapped(file, step):
    """A file's rows, with the stamps that count as on a boundary moved onto it. Its minutes are exact fractions."""
    usual = median_low(later - earlier for earlier, later in pairwise(sorted({minute for minute, _ in file})))

    def moved(minute):
        off = abs(minute - (boundary := round(minute / step) * step))
        return boundary if off * 10 <= step and off * 2 <= 1 and off * 2 < usual else minute

    return [(moved(minute), row) for minute, row in file]


def merged(files, points):
    """By minute and point: MISSING, or the value, the level that its sender gives it, and whether it is in doubt."""
    records, doubted = {}, set()
    for minute, row in (record for file in files for record in file if points.keys() & record[1].keys()):
        own = records.setdefault(minute, {})
        for name in points:
            if row.get(name) == MISSING:
                own.setdefault(name, MISSING)
            elif row.get(name) is not None:
                doubted |= {(minute, name, row[name])} if row.get((name, "back")) else set()
                own[name] = (row[name], LEVELS[row.get((name, "status"))], (minute, name, row[name]) in doubted)
    return dict(sorted(records.items()))


def level_of(*cells):
    return min(min(level, 2 if is_doubted else 3) for _, level, is_doubted in cells)


def step_of(before, now, point):
    if now >= before:
        return now - before
    if point.get("rollover") and before > point["rollover"] / 2:
        return now - before + point["rollover"]
    if point.get("resets") and now < before / 2:
        return now
    return now - before if point.get("signed") else None


def spikes_in(readings, point, hold):
    reach, times = point.get("bridge_minutes", 0), list(readings)
    return {
        t
        for earlier, t, later in zip(times, times[1:], times[2:], strict=False)
        if later - t <= reach and t - earlier <= reach + hold
        if step_of(readings[t], readings[later], point) is None and readings[later] >= readings[earlier]
        if not any(readings.get(u, -1) >= readings[t] for u in range(t + 1, t + reach + 1))
    }


def counter_values(by_interval, cells, point, hold, interval_of, step):
    """Each interval's amount and level."""
    last = {t: (some[-1][0], some[-1][1], any(cell[2] for cell in some)) for t, some in by_interval.items()}
    spikes = spikes_in({t: cell[0] for t, cell in last.items()}, point, hold)
    last = {t: cell for t, cell in last.items() if t not in spikes}
    for minute, following in pairwise(cells):
        if cells[minute] != MISSING and following - minute <= hold and interval_of(minute) not in spikes:
            last |= dict.fromkeys(range(interval_of(minute) + step, interval_of(following), step), cells[minute])
    readings = {t: last[t][0] for t in sorted(last)}
    values = {
        t: (step_of(readings[t - step], readings[t], point), level_of(last[t - step], last[t]))
        for t in readings
        if t - step in readings
    }
    bridged_until = -math.inf
    for t, good in readings.items():
        later = [u for u in range(t + step, t + point.get("bridge_minutes", 0) + 1, step) if u in readings]
        end = next((u for u in later if point.get("signed") or readings[u] >= good), None)
        if t >= bridged_until and end is not None and end > t + step:
            between = range(t + step, end + 1, step)
            share = (readings[end] - good) / len(between)
            values |= dict.fromkeys(between, (share, min(2, level_of(last[t], last[end]))))
            bridged_until = end
    return values


def held_values(cells, hold, until, step):
    by_minute = {}
    for t, cell in cells.items():
        by_minute |= dict.fromkeys(range(t, min(t + hold, until)), cell)
    covering = defaultdict(list)
    for minute, cell in by_minute.items():
        if cell != MISSING:
            covering[minute // step * step].append(cell)
    return {t: (fmean(cell[0] for cell in some), level_of(*some)) for t, some in covering.items()}


def point_values(source, files):
    """The intervals that have records; each point's value and level by interval; and which points repeat."""
    step, hold = source["interval_minutes"], source.get("hold_minutes") or 0

    def interval_of(minute):
        return (math.ceil(minute / step) - 1) * step if source["time"]["marks"] == "end" else minute // step * step

    records = merged(files, source["points"])
    starts, values, last = set(map(interval_of, records)), {}, {}
    for name, point in source["points"].items():
        cells, found = {minute: row[name] for minute, row in records.items() if name in row}, defaultdict(list)
        for minute, cell in cells.items():
            if cell != MISSING:
                found[interval_of(minute)].append(cell)
        last[name] = {t: some[-1][0] for t, some in found.items()}
        if point.get("kind") == "counter":
            values[name] = counter_values(found, cells, point, hold, interval_of, step)
        elif hold and point.get("kind") != "amount":
            values[name] = held_values(cells, hold, max(starts) + step, step)
        else:
            combine = sum if point.get("kind") == "amount" else fmean
            values[name] = {t: (combine(cell[0] for cell in some), level_of(*some)) for t, some in found.items()}
    repeats = {
        t: {name for name in last if last[name].get(t) == last[name].get(t - step)}
        for t in starts
        if t - step in starts
    }
    return starts, values, repeats


def corrected(value, corrections):
    """The value under the corrections that cover its interval, and the last action that is no recalibration."""
    for one in corrections:
        if one["action"] == "recalibrate" and value is not None:
            value = value * one["scale"] + one["offset"]
    act = next((one for one in reversed(corrections) if one["action"] != "recalibrate"), {"action": None})
    if act["action"] == "delete":
        value = None
    elif "value" in act:
        value = act["value"]
    elif "scale" in act and value is not None:
        value = value * act["scale"] + act["offset"]
    return value, act["action"]


def hourly(site, files, corrections, block):
    """(value, level, intervals, corrected) by hour and channel. `block` names the columns of the site's stale check,
    which are in its first source. Its channels come after those that they are calculated from."""
    channels, points, steps, rules, starts, repeats = site["channels"], {}, {}, {}, set(), []
    for source in site["sources"].values():
        own_starts, own_points, own_repeats = point_values(source, files)
        starts, points, repeats = starts | own_starts, points | own_points, [*repeats, own_repeats]
        steps |= dict.fromkeys(own_points, source["interval_minutes"])
        rules |= {name: point.get("kind", "reading") for name, point in source["points"].items()}
    counters = {name for name, kind in rules.items() if kind == "counter"}
    rules = {name: "mean" if kind == "reading" else "sum" for name, kind in rules.items()}

    def step_for(*formulas):
        return math.lcm(*(steps[name] for name in names_in(*formulas) if name in steps))

    for name, channel in channels.items():
        steps[name], rules[name] = step_for(channel["value"]), channel["hourly"]

    def overlapping(t, length, step):
        return range(t // step * step, t + length, step)

    def calculated(formula, t, step, digits=12):
        scope = {"hours": step / 60}
        for name in set(names_in(formula)) & steps.keys():
            own = [
                value_of(name, u)[0] if name in channels else points[name].get(u, [None])[0]
                for u in overlapping(t, step, steps[name])
            ]
            scope[name] = None if None in own else round(COMBINE[rules[name]](own), digits)
        return evaluate(formula, scope)

    @cache
    def value_of(name, t):
        logged = calculated(channels[name]["value"], t, steps[name])
        covering = [one for one in corrections if one["channel"] == name and one["start"] <= t < one["end"]]
        value, action = corrected(logged, covering)
        return value, action, bool(covering) and (logged is not None or value is not None)

    def is_stale(check, t):
        frozen = len(repeats[0].get(t, set()) & set(block)) > check["stale"]["share"] * len(block)
        return frozen and not calculated(check["unless"], t, steps[block[0]], 6)

    @cache
    def interval(name, t):
        (value, action, is_touched), (low, high), step = value_of(name, t), channels[name]["range"], steps[name]
        named, levels = names_in(channels[name]["value"]), [3 if value is None or low <= round(value, 6) <= high else 1]
        for other in named & steps.keys():
            for u in overlapping(t, step, steps[other]):
                own = interval(other, u) if other in channels else points[other].get(u, (None, 0))
                levels.append(own[1])
                is_touched = is_touched or (other in channels and own[2])
        for check in (one for one in site["checks"] if name in one["flag"] and one.get("per") != "hour"):
            if "stale" in check:
                own_step = steps[block[0]]
                back = own_step if counters & set(named) & set(block) else 0
                levels += [1 for u in overlapping(t - back, step + back, own_step) if is_stale(check, u)]
            else:
                own_step = step_for(check["when"])
                levels += [2 for u in overlapping(t, step, own_step) if calculated(check["when"], u, own_step, 6)]
        level = {"accept": 3, "change": 3, "reject": 1}.get(action, min(levels))
        return value, 0 if value is None else level, is_touched, action

    return {
        hour: one_hour(
            site, {name: [interval(name, t) for t in overlapping(hour, 60, steps[name])] for name in channels}
        )
        for hour in range(min(starts) // 60 * 60, max(starts) + 1, 60)
    }


def one_hour(site, intervals):
    found = {}
    for name, channel in site["channels"].items():
        own = intervals[name]
        used = [i for i in own if i[1]]
        good = [i for i in used if i[1] >= 2]
        if site["quality"]["policy"] == "strict":
            level = min(i[1] for i in used) if len(used) == len(own) else 1
        elif len(good) >= site["quality"]["share"] * len(own):
            used, level = good, min(i[1] for i in good)
        else:
            level = 1
        value = round(COMBINE[channel["hourly"]]([i[0] for i in used]), 6) if used else None
        found[name] = [value, level if used else 0, len(used), any(i[2] for i in own)]
    values = {name: hour[0] for name, hour in found.items()}
    for check in site["checks"]:
        for name in check["flag"] if check.get("per") == "hour" and evaluate(check["when"], values) else ():
            if not all(one[3] in ("accept", "change") for one in intervals[name]):
                found[name][1] = min(found[name][1], 2)
    fuel_name = "generator_fuel_mbtu" if "generator_fuel_mbtu" in found else "generator_fuel_cf"
    kwh, fuel = found["generator_kwh"], found[fuel_name]
    efficiency = [None, 0, 0, kwh[3] or fuel[3]]
    if kwh[0] is not None and fuel[0]:
        kwh_share, fuel_share = (found[name][2] / len(intervals[name]) for name in ("generator_kwh", fuel_name))
        fuel_mbtu = fuel[0] * (site["fuel"]["lhv"] / 1000 if fuel_name == "generator_fuel_cf" else 1)
        value = round(100 * (kwh[0] / kwh_share) * 3.412 / (fuel_mbtu / fuel_share), 6)
        count = max(round(min(kwh_share, fuel_share) * len(intervals["generator_kwh"])), 1)
        efficiency[:3] = value, min(kwh[1], fuel[1], 3 if 0 <= value <= 65 else 1), count
    return found | {"electrical_efficiency_pct": efficiency}
