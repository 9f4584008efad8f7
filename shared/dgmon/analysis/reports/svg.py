"""Just enough SVG for the report's charts. Lengths are points."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from dgmon.analysis.reports.wording import number

INK, MUTED, RULE, PALE = "#1c2733", "#5b6875", "#d5dbe1", "#eef1f4"
BLUE, LIGHT_BLUE, ORANGE, SAND, GREY = "#1f5f99", "#a9c8e4", "#c8611b", "#efc9a3", "#9aa5b0"
GREEN = "#2e7d4f"
PAGE_WIDTH = 504
_CHARACTER_WIDTH = 4.6

Point = tuple[float, float]


class Drawing:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self._parts: list[str] = []

    def boxes(self, boxes: Iterable[tuple[float, float, float, float]], fill: str, stroke: str = "none") -> None:
        """Each is left, top, width and height. One path draws far faster than as many rectangles."""
        self._path("".join(f"M{x:.2f} {y:.2f}h{w:.2f}v{h:.2f}h{-w:.2f}z" for x, y, w, h in boxes), fill, stroke, 0.6)

    def lines(self, lines: Iterable[Sequence[Point]], stroke: str, width: float = 0.5) -> None:
        steps = ("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line) for line in lines if len(line) > 1)
        self._path("".join(steps), "none", stroke, width)

    def dots(self, points: Iterable[Point], radius: float, fill: str, stroke: str = "none") -> None:
        arc = f"a{radius} {radius} 0 0 0"
        steps = (f"M{x - radius:.2f} {y:.2f}{arc} {2 * radius} 0{arc} {-2 * radius} 0z" for x, y in points)
        self._path("".join(steps), fill, stroke, 0.9)

    def crosses(self, points: Iterable[Point], reach: float = 1.8) -> None:
        strokes = [[(x - reach, y - d), (x + reach, y + d)] for x, y in points for d in (reach, -reach)]
        self.lines(strokes, MUTED, 0.6)

    def text(self, x: float, y: float, text: str, anchor: str = "start", fill: str = MUTED, size: float = 7) -> None:
        place = f'x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}"'
        self._parts.append(f'<text {place} font-size="{size}" fill="{fill}">{escape(text)}</text>')

    def legend(self, right: float, y: float, entries: Sequence[tuple[str, str, str]]) -> None:
        """Each entry is a shape (box, dot, ring or cross), a colour and a label."""
        x = right - sum(20 + len(label) * 3.8 for _, _, label in entries) + 8
        for shape, colour, label in entries:
            if shape == "box":
                self.boxes([(x, y - 6, 7, 7)], colour)
            elif shape == "cross":
                self.crosses([(x + 3.5, y - 2.5)])
            else:
                self.dots([(x + 3.5, y - 2.5)], 2.3, colour if shape == "dot" else "white", colour)
            self.text(x + 10, y, label)
            x += 20 + len(label) * 3.8

    def markup(self) -> Markup:
        size = f'width="{self.width}pt" height="{self.height}pt" viewBox="0 0 {self.width} {self.height}"'
        body = "".join(self._parts)
        return Markup(f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="DejaVu Sans">{body}</svg>')

    def _path(self, steps: str, fill: str, stroke: str, width: float) -> None:
        if steps:
            self._parts.append(f'<path d="{steps}" fill="{fill}" stroke="{stroke}" stroke-width="{width}"/>')


@dataclass(frozen=True)
class Axis:
    """Round ticks that take in all the values, and as a rule zero."""

    ticks: list[float]

    @classmethod
    def around(cls, values: Iterable[float], most_steps: int = 5) -> "Axis":
        given = [0.0, *values]
        low, high = min(given), max(given)
        # An inverter's draw at night is not worth a step of the axis.
        return cls._between(0 if -low < high / 50 else low, high, most_steps)

    @classmethod
    def close_to(cls, values: Iterable[float], least_range: float, most_steps: int = 5) -> "Axis":
        """For dots, which need no zero. `least_range` keeps noise from looking like a trend."""
        given = list(values) or [0.0]
        low, high = min(given), max(given)
        margin = max(least_range - (high - low), 0) / 2
        return cls._between(max(low - margin, min(low, 0)), high + margin, most_steps)

    @classmethod
    def _between(cls, low: float, high: float, most_steps: int) -> "Axis":
        high = high if high - low > 1e-6 * max(abs(low), 1) else low + max(abs(low), 1)
        rough = (high - low) / most_steps
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= rough * (1 - 1e-9))
        return cls([n * step for n in range(math.floor(low / step), math.ceil(high / step - 1e-9) + 1)])

    @property
    def labels(self) -> list[str]:
        step = self.ticks[1] - self.ticks[0]
        decimals = next((n for n in range(8) if abs(round(step, n) - step) < step * 1e-6), 8)
        return [number(tick, decimals) for tick in self.ticks]

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


class Plot(Drawing):
    """A drawing with a vertical axis, its unit and its grid."""

    def __init__(self, width: float, height: float, axis: Axis, unit: str, bottom_margin: float = 16) -> None:
        super().__init__(width, height)
        self.axis = axis
        self.left = max(max(map(len, axis.labels)) * _CHARACTER_WIDTH + 5, 38)
        self.right, self.top, self.bottom = width - 6, 20, height - bottom_margin
        self.text(0, 8, unit, fill=INK, size=7.5)
        self.lines(([(self.left, self.y(tick)), (self.right, self.y(tick))] for tick in axis.ticks), RULE)
        base = self.y(max(axis.ticks[0], 0))
        self.lines([[(self.left, base), (self.right, base)]], MUTED)
        for tick, label in zip(axis.ticks, axis.labels, strict=True):
            self.text(self.left - 4, self.y(tick) + 2.5, label, "end")

    def x(self, share: float) -> float:
        return self.left + share * (self.right - self.left)

    def y(self, value: float) -> float:
        return self.bottom - self.axis.share(value) * (self.bottom - self.top)
