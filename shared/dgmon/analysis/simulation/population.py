"""Monte Carlo diversified demand: what many customers buy together (Load Research Manual, vol. 3, 2.3.3).

Every customer's every hour would not fit into memory, so only peaks and the sums of batches of customers are kept.
Confidence intervals come from how those batches differ.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import Duration, Profiles, duration_curve, peak_index, profiles
from dgmon.analysis.research.group import (
    AlignedSites,
    Coincidence,
    OnPeak,
    SystemPeak,
    coincidence,
    firm_generation,
    peak_hours,
)
from dgmon.analysis.research.hours import HourSource
from dgmon.analysis.research.params import Precision
from dgmon.analysis.research.results import Estimate, Floats, Ints, Mask, highest, mean, present
from dgmon.analysis.research.sampling import PerSite, SiteMean, sample_mean
from dgmon.analysis.simulation.outputs import SimulatedHours
from dgmon.analysis.simulation.params import PopulationQuestion
from dgmon.analysis.simulation.plant import ModelInputs
from dgmon.analysis.simulation.randomness import draw_customers
from dgmon.analysis.simulation.running import GridMeter, RowWatcher, listed_hours, plant_of, rows_to_simulate
from dgmon.analysis.simulation.system import GeneratorSystem, System
from dgmon.analysis.simulation.validation import SimulationAnswer, validation
from dgmon.core.models import Model

_MOST_BATCHES, _LEAST_BATCHES, _MOST_CELLS = 200, 20, 4_000_000
_LEAST_GROUPS, _MOST_GROUPS = 4, 50  # of each size, for the coincidence factor


class ClassTally:
    """The customers' own peaks, and the hourly sums of batches of them. Each batch samples the class."""

    def __init__(self, customers: int, hours: int, on_peak: Mask) -> None:
        batches = min(customers, max(min(_MOST_CELLS // hours, _MOST_BATCHES), _LEAST_BATCHES))
        self._firsts = np.arange(batches) * customers // batches
        self.sizes: Ints = np.diff(self._firsts, append=customers)
        #: A row for each hour, and a column for each batch.
        self.batch_kw: Floats = np.full((hours, batches), np.nan)
        self.peak_kw, self.on_peak_kw = np.full((2, customers), -np.inf)
        self._on_peak = on_peak

    def add(self, row: int, kw: Floats) -> None:
        self.batch_kw[row] = np.add.reduceat(kw, self._firsts)
        np.maximum(self.peak_kw, kw, out=self.peak_kw)
        if self._on_peak[row]:
            np.maximum(self.on_peak_kw, kw, out=self.on_peak_kw)

    @property
    def kw(self) -> Floats:
        """Of all customers together, in each hour."""
        return np.asarray(self.batch_kw.sum(axis=1))

    def by_batch(self, values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values, self._firsts))


class Subgroups:
    """The diversified peaks of groups of 1, 2, 5, 10, 20 … customers. Groups of one size share no customer."""

    def __init__(self, customers: int) -> None:
        sizes = [
            size
            for power in range(9)
            for digit in (1, 2, 5)
            if (size := digit * 10**power) <= customers / _LEAST_GROUPS
        ]
        groups = [(size * n, size) for size in sizes for n in range(min(customers // size, _MOST_GROUPS))]
        firsts, self.sizes = np.array(groups, np.int64).reshape(-1, 2).T
        self._edges = np.unique([0, *firsts, *(firsts + self.sizes)])
        self._first, self._end = np.searchsorted(self._edges, [firsts, firsts + self.sizes])
        self.peak_kw = np.full(firsts.size, -np.inf)

    def sums(self, values: Floats) -> Floats:
        """Give each group's sum of a value that each customer has."""
        below = np.zeros(self._edges.size)
        np.add.reduceat(values[: self._edges[-1]], self._edges[:-1]).cumsum(out=below[1:])
        return np.asarray(below[self._end] - below[self._first])

    def add(self, kw: Floats) -> None:
        np.maximum(self.peak_kw, self.sums(kw), out=self.peak_kw)


_RESAMPLES = 200
_HOURS_AT_ONCE = 4_096


class BatchEstimator:
    def __init__(self, sizes: Ints, confidence: float, seed: int) -> None:
        self._sizes, self._count, self._wanted = sizes, int(sizes.sum()), Precision(confidence=confidence)
        taken = np.random.default_rng(seed).multinomial(sizes.size, np.full(sizes.size, 1 / sizes.size), _RESAMPLES)
        #: A column for each resample, scaled to the number of customers.
        self._weights = (taken * (self._count / (taken @ sizes))[:, None]).T

    def mean(self, sums: Floats) -> SiteMean:
        """Give the mean for each customer with Student's interval, from each batch's sum."""
        centre, degrees_of_freedom = sums.sum() / self._count, self._sizes.size - 1
        squares = (self._sizes * (sums / self._sizes - centre) ** 2).sum()
        deviation = math.sqrt(squares / degrees_of_freedom) if degrees_of_freedom else math.nan
        return sample_mean(self._count, centre, deviation, degrees_of_freedom, self._wanted)

    def total(self, sums: Floats) -> Estimate:
        """Give the class's sum with its interval."""
        centre, degrees_of_freedom = sums.sum(), self._sizes.size - 1
        squares = (self._sizes * (sums / self._sizes - centre / self._count) ** 2).sum()
        return self.around(
            centre, math.sqrt(self._count * squares / degrees_of_freedom) if degrees_of_freedom else math.nan
        )

    def resampled(self, sums: Floats) -> Floats:
        """Give the class's sum in each resample."""
        return sums @ self._weights

    def resampled_peaks(self, batch_kw: Floats) -> Floats:
        """Give the class's highest hour in each resample, since the hour itself is uncertain too."""
        parts = (batch_kw[first : first + _HOURS_AT_ONCE] for first in range(0, len(batch_kw), _HOURS_AT_ONCE))
        return np.asarray(np.max([self.resampled(part).max(axis=0) for part in parts], axis=0))

    def bootstrapped(self, value: float | None, resampled: Floats) -> Estimate:
        """Give a figure with an interval as wide as its resamples scatter."""
        batches = self._sizes.size
        error = resampled.std(ddof=1) * math.sqrt(batches / (batches - 1)) if batches > 1 else math.nan
        return self.around(math.nan if value is None else value, error)

    def around(self, value: float, error: float, degrees_of_freedom: int | None = None) -> Estimate:
        """Give a value with the interval of its standard error."""
        degrees_of_freedom = self._sizes.size - 1 if degrees_of_freedom is None else degrees_of_freedom
        half = scipy.special.stdtrit(degrees_of_freedom, (1 + self._wanted.confidence) / 2) * error
        return Estimate(value=value, low=value - half, high=value + half)


_CHUNK_CUSTOMERS = 12_500  # the arrays of more customers would not stay in the processor's cache


class ClassIntervals(Model):
    diversified_peak_kw: Estimate
    noncoincident_peak_kw: Estimate
    coincidence_factor: Estimate
    energy_kwh: Estimate


class ClassOnPeak(OnPeak):
    intervals: ClassIntervals


class ClassLoad(Coincidence):
    intervals: ClassIntervals
    on_peak: ClassOnPeak | None
    """The same figures within the `on_peak` windows."""
    duration_kw: Duration
    profiles: Profiles | None


class ClassAtSystemPeak(SystemPeak):
    """The class's mean demand in the system's peak hours."""

    with_system_kw: Estimate
    without_system_kw: Estimate
    saved_kw: Estimate


class CoincidenceAt(Model):
    customers: int
    coincidence_factor: Estimate


class Population(ClassLoad, SimulationAnswer):
    """The figures of `GET /v1/load` for the customers' purchased_kwh."""

    channel: str = "purchased_kwh"
    timezone: str
    site_count: int
    seed: int
    confidence: float
    peak_saved_kw: Estimate
    """The class's diversified peak without the system, less that with it."""
    system_peak: ClassAtSystemPeak | None
    without_system: ClassLoad
    coincidence_by_customers: list[CoincidenceAt]
    per_site: PerSite


@dataclass(frozen=True)
class PopulationRun:
    hours: SimulatedHours
    """The class's load curve."""
    summary: Population


def population(
    system: System,
    source: HourSource,
    question: PopulationQuestion,
    progress: RowWatcher = iter,
    together: int = _CHUNK_CUSTOMERS,
) -> PopulationRun:
    """Draw customers and simulate them, `together` at a time, which changes nothing in the answer."""
    inputs, count = ModelInputs(source, question, system.channels), question.customers
    zone, hour_ms = source.plan.zone, inputs.hours.hour_ms
    calendar = Calendar(hour_ms, zone, question.clock, question.holidays)
    given = peak_hours(AlignedSites(hour_ms, zone, [], {}, clocks_differ=False), calendar, question)
    is_on_peak = calendar.within(question.on_peak) if question.on_peak else np.zeros(inputs.size, bool)
    bought, without = ClassTally(count, inputs.size, is_on_peak), ClassTally(count, inputs.size, is_on_peak)
    tallies, subgroups = (bought, without), Subgroups(count)
    rated_kw = _simulate(system, inputs, question, progress, together, tallies, subgroups)

    estimator, counts = BatchEstimator(bought.sizes, question.confidence, question.seed), present(bought.kw)
    with_system, without_system = (
        _class_load(tally, calendar, estimator, is_on_peak if question.on_peak else None) for tally in tallies
    )
    saved_kw = estimator.resampled_peaks(without.batch_kw[counts]) - estimator.resampled_peaks(bought.batch_kw[counts])
    answer = Population(
        **dict(with_system),
        kind=system.kind,
        validation=validation(system, inputs, is_population=True),
        timezone=zone.name,
        site_count=count,
        seed=question.seed,
        confidence=question.confidence,
        peak_saved_kw=estimator.bootstrapped(highest(without.kw) - highest(bought.kw), saved_kw),
        system_peak=_at_system_peak(tallies, _peak_hours(given, without, inputs), estimator, rated_kw, question),
        without_system=without_system,
        coincidence_by_customers=[
            *_coincidence_curve(subgroups, bought.peak_kw, estimator),
            CoincidenceAt(customers=count, coincidence_factor=with_system.intervals.coincidence_factor),
        ],
        per_site=_per_site(bought, calendar, estimator, question),
    )
    _explain(answer, system, inputs)
    channels = {"purchased_kwh": bought.kw, "purchased_without_kwh": without.kw}
    return PopulationRun(listed_hours(source, inputs, channels), inputs.with_context(answer))


def _simulate(
    system: System,
    inputs: ModelInputs,
    question: PopulationQuestion,
    progress: RowWatcher,
    together: int,
    tallies: tuple[ClassTally, ClassTally],
    subgroups: Subgroups,
) -> float:
    """Fills the tallies, and gives the generators' rating. Sums are over all customers at once, so no cut shows."""
    groups = list(draw_customers(system, question.customers, question.seed, together))
    plants = [plant_of(variant, inputs, randomness) for variant, randomness in groups]
    meters = [GridMeter(variant, inputs) for variant, _ in groups]
    if inputs.optional("facility_kwh") is not None:
        inputs.driver("facility_kwh")
    bought_kw, without_kw, rated_kw = np.zeros((3, question.customers))
    for row in rows_to_simulate(plants, inputs, progress):
        for (_, randomness), plant, meter in zip(groups, plants, meters, strict=True):
            _, bought_kw[randomness.customers], without_kw[randomness.customers] = meter.read(row, plant.step(row))
        tallies[0].add(row, bought_kw)
        tallies[1].add(row, without_kw)
        subgroups.add(bought_kw)
    for variant, randomness in groups:
        rated_kw[randomness.customers] = variant.rated_kw * variant.units if isinstance(variant, GeneratorSystem) else 0
    return float(rated_kw.sum())


def _class_load(tally: ClassTally, calendar: Calendar, estimator: BatchEstimator, is_on_peak: Mask | None) -> ClassLoad:
    kw = tally.kw

    def figures(hours: Mask, peaks_kw: Floats) -> dict[str, object]:
        found = coincidence(peaks_kw.sum() if hours.any() else math.nan, np.where(hours, kw, np.nan), calendar)
        if not hours.any():
            unknown = Estimate(value=None, low=None, high=None)
            return dict(found) | {"intervals": ClassIntervals(**dict.fromkeys(ClassIntervals.model_fields, unknown))}
        peaks, own_peaks = estimator.resampled_peaks(tally.batch_kw[hours]), tally.by_batch(peaks_kw)
        noncoincident = estimator.resampled(own_peaks)
        intervals = ClassIntervals(
            diversified_peak_kw=estimator.bootstrapped(found.diversified_peak_kw, peaks),
            noncoincident_peak_kw=estimator.total(own_peaks),
            coincidence_factor=_at_most_1(
                estimator.bootstrapped(
                    found.coincidence_factor, peaks / np.where(noncoincident > 0, noncoincident, np.nan)
                )
            ),
            energy_kwh=estimator.total(tally.batch_kw[hours].sum(axis=0)),
        )
        return dict(found) | {"intervals": intervals}

    on_peak = None
    if is_on_peak is not None:
        on_peak = figures(present(kw) & is_on_peak, tally.on_peak_kw) | {"period_hours": is_on_peak.sum()}
    shapes = {"on_peak": on_peak, "duration_kw": duration_curve(kw), "profiles": profiles(kw, calendar)}
    return ClassLoad.model_validate(figures(present(kw), tally.peak_kw) | shapes)


def _at_most_1(factor: Estimate) -> Estimate:
    return factor.model_copy(update={"high": factor.high and min(factor.high, 1.0)})


def _peak_hours(given: Mask | None, without: ClassTally, inputs: ModelInputs) -> Mask | None:
    if given is not None or not highest(without.kw) > 0:
        return given
    inputs.notes.append("Without peak_hours or on_peak, the system is taken to peak when the class did before.")
    return np.asarray(np.arange(inputs.size) == peak_index(without.kw))


def _at_system_peak(
    tallies: tuple[ClassTally, ClassTally],
    given: Mask | None,
    estimator: BatchEstimator,
    rated_kw: float,
    question: PopulationQuestion,
) -> ClassAtSystemPeak | None:
    if given is None or not (hours := given & present(tallies[0].kw)).any():
        return None
    bought, without = (tally.batch_kw[hours] for tally in tallies)
    generated_kw = (without - bought).sum(axis=1)
    return ClassAtSystemPeak(
        given_hours=given.sum(),
        hours=hours.sum(),
        mean_kw=mean(bought.sum(axis=1)),
        per_site_kw=estimator.mean(bought.mean(axis=0)),
        generation=firm_generation(generated_kw, question.customers, rated_kw, question.exceedance)
        if rated_kw
        else None,
        with_system_kw=estimator.total(bought.mean(axis=0)),
        without_system_kw=estimator.total(without.mean(axis=0)),
        saved_kw=estimator.total((without - bought).mean(axis=0)),
    )


def _coincidence_curve(subgroups: Subgroups, peaks_kw: Floats, estimator: BatchEstimator) -> list[CoincidenceAt]:
    """For each size, the groups' diversified peaks over their noncoincident ones, as a ratio estimator."""
    curve, own_peaks_kw = [], subgroups.sums(peaks_kw)
    for size in np.unique(subgroups.sizes):
        diversified, noncoincident = subgroups.peak_kw[subgroups.sizes == size], own_peaks_kw[subgroups.sizes == size]
        if diversified.sum() > 0:
            factor, groups = diversified.sum() / noncoincident.sum(), diversified.size
            deviation = (diversified - factor * noncoincident).std(ddof=1) if groups > 1 else math.nan
            estimate = estimator.around(factor, deviation / noncoincident.mean() / math.sqrt(groups), groups - 1)
            curve.append(CoincidenceAt(customers=size, coincidence_factor=_at_most_1(estimate)))
    return curve


def _per_site(
    tally: ClassTally, calendar: Calendar, estimator: BatchEstimator, question: PopulationQuestion
) -> PerSite:
    counts, peak = present(tally.kw), peak_index(tally.kw) or 0

    def over(hours: Mask) -> SiteMean:
        chosen = tally.batch_kw[hours & counts]
        return estimator.mean(chosen.sum(axis=0) / (len(chosen) or math.nan))

    return PerSite(
        confidence=question.confidence,
        precision=Precision().precision,
        hours=counts.sum(),
        site_hours=counts.sum() * question.customers,
        mean_kw=over(counts),
        peak_kw=estimator.mean(tally.batch_kw[peak]),
        peak_at=calendar.label(peak),
        average_day_kw=[over(calendar.hour == hour) for hour in range(24)],
        peak_day_kw=[over((calendar.hour == hour) & (calendar.day == calendar.day[peak])) for hour in range(24)],
    )


def _explain(answer: Population, system: System, inputs: ModelInputs) -> None:
    for name, distribution in system.vary.items():
        if (bounds := system.bounds(name)) and (share := distribution.share_cut_off(*bounds)) > 0.01:
            inputs.notes.append(f"{share:.0%} of {name}'s distribution lies beyond what is possible, and is cut off.")
    if "facility_kwh" in inputs.drivers and "load_shift_h" not in system.vary:
        inputs.notes.append("Every customer's load has the input's shape. Vary load_shift_h to part their peaks.")
    inputs.notes.append("The intervals cover the draw of customers, not the model's error or another year's weather.")
    if not answer.system_peak:
        answer.lacks["system_peak"] = "give peak hours that were simulated, as peak_hours or on_peak."
    if answer.coincidence_factor is None:
        answer.lacks["coincidence_factor"] = "the class never buys from the grid."
