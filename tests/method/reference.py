"""The method once more, in plain Python and straight from its text, to hold the product against.

It shares no code with the product. Times are minutes after midnight, and formulas are evaluated by Python. A row
gives each point's cell, and under (point, "status") and (point, "back") what its file says about it.
"""

import ast
import math
import re
from collections import defaultdict
from datetime import datetime, timedelta
from functools import cache
from itertools import pairwise
from statistics import fmean, median_low

MISSING = "missing"
LEVELS = {None: 3, "guess": 2, "fault": 1}
COMBINE = {"sum": sum, "mean": fmean, "max": max, "min": min}


def spelled(text):
    """Python takes no dot in a name, so `engine.generator_kwh` is `engine__generator_kwh` here."""
    return re.sub(r"(?<=\w)\.(?=[a-z])", "__", text)


@cache
def parsed(formula):
    return ast.parse(formula, mode="eval").body


def needed(formula, values):
    """The names that need a value: all but those in a branch that is not taken."""
    node = parsed(formula)
    parts = [part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr)]
    if isinstance(node, ast.IfExp):
        holds = evaluate(ast.unparse(node.test), values)
        parts = [node.test] if holds is None else [node.test, node.body if holds else node.orelse]
    names = {node.id} if isinstance(node, ast.Name) and node.id in values else set()
    return names.union(*(needed(ast.unparse(part), values) for part in parts))


def evaluate(formula, values):
    if any(values[name] is None for name in needed(formula, values)):
        return None
    try:
        return float(eval(formula, {"min": min, "max": max, "abs": abs} | values))
    except ZeroDivisionError:
        return None


def names_in(*formulas):
    return [name for formula in formulas if formula for name in compile(formula, "formula", "eval").co_names]


def minute_of(text):
    return (datetime.fromisoformat(text) - datetime(2024, 1, 10)) // timedelta(minutes=1)


def channels_of(site):
    """The units' channels, their sums, and the site's own. Each has its time in service, and its eras."""
    channels, parts = {}, defaultdict(list)
    for unit_name, unit in site.get("equipment", {}).items():
        service = [minute_of(unit[key]) if key in unit else far for key, far in (("since", -1e9), ("until", 1e9))]
        for name, channel in unit["channels"].items():
            channels[f"{unit_name}__{name}"] = channel | {"service": service}
            parts[name].append(f"{unit_name}__{name}")
    for name, own in parts.items():
        if name not in site["channels"] and channels[own[0]]["hourly"] == "sum":
            channels[name] = {"value": f"max(0, {', '.join(own)})" if name == "runtime_h" else " + ".join(own)}
            channels[name] |= {"hourly": "sum", "range": [-math.inf, math.inf]}
    channels |= site["channels"]
    eras = {name: [(-math.inf, channel)] for name, channel in channels.items()}
    for change in site.get("changes", []):
        for name, channel in change["channels"].items():
            eras[spelled(name)].append((minute_of(change["since"]), channel))
    return {
        name: {"service": [-math.inf, math.inf], **channel}
        | {"eras": [(since, spelled(era["value"]), era["range"]) for since, era in eras[name]]}
        for name, channel in channels.items()
    }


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
    if point.get("rollover") and max(before, before - now) > point["rollover"] / 2:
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
    channels, points, steps, rules, starts, repeats = channels_of(site), {}, {}, {}, set(), []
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
        steps[name] = math.gcd(*(step_for(formula) for _, formula, _ in channel["eras"]))
        rules[name] = channel["hourly"]

    def overlapping(t, length, step):
        return range(t // step * step, t + length, step)

    def inputs(formula, t, step, digits=12):
        scope = {"hours": step / 60}
        for name in set(names_in(formula)) & steps.keys():
            own = [
                value_of(name, u)[0] if name in channels else points[name].get(u, [None])[0]
                for u in overlapping(t, step, steps[name])
            ]
            scope[name] = None if None in own else round(COMBINE[rules[name]](own), digits)
        return scope

    def is_true(formula, t, step):
        return evaluate(formula, inputs(formula, t, step, 6))

    def era_at(name, t):
        """The formula and range in force, the interval on which they work, and how many of the channel's that holds."""
        _, formula, bounds = [era for era in channels[name]["eras"] if era[0] <= t][-1]
        step = step_for(formula)
        return formula, bounds, t // step * step, step, step // steps[name] if rules[name] == "sum" else 1

    def is_in_service(name, t):
        return channels[name]["service"][0] <= t < channels[name]["service"][1]

    @cache
    def value_of(name, t):
        formula, _, start, step, parts = era_at(name, t)
        logged = evaluate(formula, inputs(formula, start, step))
        if not is_in_service(name, t):
            logged = 0 if t // 60 in logged_hours else None
        covering = [one for one in corrections if spelled(one["channel"]) == name and one["start"] <= t < one["end"]]
        covering *= is_in_service(name, t)
        value, action = corrected(logged and logged / parts, covering)
        return value, action, bool(covering) and (logged is not None or value is not None)

    def is_stale(check, t):
        frozen = len(repeats[0].get(t, set()) & set(block)) > check["stale"]["share"] * len(block)
        return frozen and not is_true(check["unless"], t, steps[block[0]])

    @cache
    def interval(name, t):
        (value, action, is_touched), step = value_of(name, t), steps[name]
        formula, (low, high), start, era_step, parts = era_at(name, t)
        named, levels = needed(formula, inputs(formula, start, era_step)), [3]
        if is_in_service(name, t):
            levels.append(3 if value is None or low <= round(value * parts, 6) <= high else 1)
            for other in named & steps.keys():
                for u in overlapping(start, era_step, steps[other]):
                    own = interval(other, u) if other in channels else points[other].get(u, (None, 0))
                    levels.append(own[1])
                    is_touched = is_touched or (other in channels and own[2])
        for check in (one for one in site["checks"] if name in one["flag"] and one.get("per") != "hour"):
            if "stale" in check:
                own_step = steps[block[0]]
                back = own_step if counters & named & set(block) else 0
                levels += [1 for u in overlapping(t - back, step + back, own_step) if is_stale(check, u)]
            else:
                own_step = step_for(check["when"])
                levels += [2 for u in overlapping(t, step, own_step) if is_true(check["when"], u, own_step)]
        level = {"accept": 3, "change": 3, "reject": 1}.get(action, min(levels))
        return value, 0 if value is None else level, is_touched, action

    def one(hour):
        intervals = {name: [interval(name, t) for t in overlapping(hour, 60, steps[name])] for name in channels}
        return {name.replace("__", "."): cell for name, cell in one_hour(site, rules, intervals).items()}

    logged_hours = {t // 60 for t in starts}
    return {hour: one(hour) for hour in range(min(starts) // 60 * 60, max(starts) + 1, 60)}


def one_hour(site, rules, intervals):
    found = {}
    for name, own in intervals.items():
        used = [i for i in own if i[1]]
        good = [i for i in used if i[1] >= 2]
        if site["quality"]["policy"] == "strict":
            level = min(i[1] for i in used) if len(used) == len(own) else 1
        elif len(good) >= site["quality"]["share"] * len(own):
            used, level = good, min(i[1] for i in good)
        else:
            level = 1
        value = round(COMBINE[rules[name]]([i[0] for i in used]), 6) if used else None
        found[name] = [value, level if used else 0, len(used), any(i[2] for i in own)]
    values = {name: hour[0] for name, hour in found.items()}
    for check in site["checks"]:
        for name in check["flag"] if check.get("per") == "hour" and evaluate(check["when"], values) else ():
            if not all(one[3] in ("accept", "change") for one in intervals[name]):
                found[name][1] = min(found[name][1], 2)
    fuel_name = "generator_fuel_mbtu" if "generator_fuel_mbtu" in found else "generator_fuel_cf"
    # Fuel is paired only with what burns it. The sites here have at most one engine.
    output_name = "engine__generator_kwh" if "engine__generator_kwh" in found else "generator_kwh"
    kwh, fuel = found[output_name], found[fuel_name]
    efficiency = [None, 0, 0, kwh[3] or fuel[3]]
    if kwh[0] is not None and fuel[0]:
        kwh_share, fuel_share = (found[name][2] / len(intervals[name]) for name in (output_name, fuel_name))
        fuel_mbtu = fuel[0] * (site["fuel"]["lhv"] / 1000 if fuel_name == "generator_fuel_cf" else 1)
        value = round(100 * (kwh[0] / kwh_share) * 3.412 / (fuel_mbtu / fuel_share), 6)
        count = max(round(min(kwh_share, fuel_share) * len(intervals[output_name])), 1)
        efficiency[:3] = value, min(kwh[1], fuel[1], 3 if 0 <= value <= 65 else 1), count
    return found | {"electrical_efficiency_pct": efficiency}
