"""Sunlight on a tilted plane: as measured there, from horizontal data, or from a clear sky."""

from typing import Any, NamedTuple

import numpy as np

from dgmon.analysis.research.hours import LackError
from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.simulation.plant import ModelInputs, PerCustomer
from dgmon.analysis.simulation.system import SolarSystem
from dgmon.core import sun
from dgmon.core.timezones import HOUR_MS

_SAMPLES = 12
_LOW_SUN = 0.065  # the cosine of 86°: lower than that, dividing by it would make a beam of noise
_GEOMETRY = ("tilt_deg", "azimuth_deg", "albedo")


class Sky(NamedTuple):
    """Hourly means in W/m²."""

    towards: sun.Direction[Floats]
    direct: Floats
    """Facing the sun."""
    diffuse: Floats
    horizontal: Floats


def hourly_sun(hour_ms: Ints, latitude: float, longitude: float) -> tuple[sun.Direction[Floats], Floats, Floats]:
    """Give the sun's mean direction while it is up, and the hour's horizontal W/m² above the air and under a clear sky.

    In the middle of the hour of sunrise the sun may still be down, so each hour is sampled.
    """
    at_ms = hour_ms + (np.arange(_SAMPLES)[:, None] + 0.5) * HOUR_MS / _SAMPLES
    towards = sun.direction(at_ms, latitude, longitude, np)
    is_up = towards.up > 0
    east, north, up = ((part * is_up).sum(axis=0) / np.maximum(is_up.sum(axis=0), 1) for part in towards)
    extraterrestrial_w_m2 = sun.extraterrestrial_w_m2(at_ms[0], np) * towards.up.clip(0).mean(axis=0)
    return sun.Direction(east, north, up), extraterrestrial_w_m2, sun.clear_sky_w_m2(towards.up, np).mean(axis=0)


def diffuse_share(clearness_index: Floats) -> Floats:
    """Give the diffuse share of an hour's horizontal light, by the correlation of Erbs, Klein and Duffie (1982).

    The clearness index is that light over what a horizontal plane gets above the air.
    """
    hazy = np.polyval([12.336, -16.638, 4.388, -0.1604, 0.9511], clearness_index)
    return np.select([clearness_index <= 0.22, clearness_index <= 0.8], [1 - 0.09 * clearness_index, hazy], 0.165)


class Plane:
    """A cover under an isotropic sky (Liu and Jordan; Load Research Manual, vol. 3, 3.3).

    It passes the share 1 - b0 (1 / cos θ - 1) of the beam, and of all other light what it would at 60°.
    """

    def __init__(self, tilt_deg: Any, azimuth_deg: Any, albedo: PerCustomer, b0: PerCustomer) -> None:
        axes = (sun.Direction(*axis) for axis in np.eye(3))
        self._normal = [(1 + b0) * sun.incidence_cosine(axis, tilt_deg, azimuth_deg, np) for axis in axes]
        sky_share = (1 + np.cos(np.radians(tilt_deg))) / 2
        self._b0, self._of_sky, self._of_ground = b0, sky_share * (1 - b0), (1 - sky_share) * albedo * (1 - b0)

    def irradiance_w_m2(self, sky: Sky, rows: int | slice) -> Floats:
        """Give what passes the cover in an hour, for each customer; or for one customer, in many hours."""
        east, north, up = (normal * part[rows] for normal, part in zip(self._normal, sky.towards, strict=True))
        beam = np.maximum(east + north + up - self._b0, 0) * sky.direct[rows]
        return np.asarray(beam + self._of_sky * sky.diffuse[rows] + self._of_ground * sky.horizontal[rows])


class Sunlight:
    def __init__(self, system: SolarSystem, inputs: ModelInputs) -> None:
        self._system, self._sky = system, None
        about = inputs.site.about
        self.latitude = about.latitude if system.latitude is None else system.latitude
        if system.sky == "measured" and inputs.optional("irradiance_w_m2") is not None:
            self._light = inputs.driver("irradiance_w_m2").clip(0)
            if unused := [name for name in _GEOMETRY if name in system.vary or name in system.model_fields_set]:
                inputs.notes.append(f"irradiance_w_m2 is measured in the plane, so {', '.join(unused)} has no effect.")
            return
        if system.sky == "measured" and inputs.optional("horizontal_irradiance_w_m2") is None:
            raise inputs.lack("irradiance_w_m2", "give horizontal_irradiance_w_m2, or set sky: clear")
        longitude = about.longitude if system.longitude is None else system.longitude
        if self.latitude is None or longitude is None:
            raise LackError("latitude", "to place the sun, give latitude and longitude in the system file.")
        self._azimuth_deg = (180.0 if self.latitude >= 0 else 0.0) if system.azimuth_deg is None else system.azimuth_deg
        self._sky = _sky(system, inputs, self.latitude, longitude)
        self._light = self._sky.horizontal
        self._plane = Plane(system.tilt_deg, self._azimuth_deg, system.albedo, system.incidence_b0)
        if not any(map(np.ndim, (system.tilt_deg, self._azimuth_deg, system.albedo, system.clearness))):
            inputs.derived |= self.weather()

    def passed_w_m2(self, row: int) -> PerCustomer | None:
        """Give the light that counts for the efficiency line, or None in the dark."""
        if not self._light[row] > 0:
            return None
        return self._scaled(self._plane.irradiance_w_m2(self._sky, row)) if self._sky else float(self._light[row])

    def weather(self) -> dict[str, Floats]:
        """Give the light in the plane, as a pyranometer there would read it."""
        if not self._sky:
            return {}
        bare = Plane(self._system.tilt_deg, self._azimuth_deg, self._system.albedo, 0)
        return {"irradiance_w_m2": self._scaled(bare.irradiance_w_m2(self._sky, slice(None)))}

    def _scaled(self, light: Floats) -> Floats:
        return light * self._system.clearness if self._system.sky == "clear" else light


def _sky(system: SolarSystem, inputs: ModelInputs, latitude: float, longitude: float) -> Sky:
    towards, extraterrestrial, clear = hourly_sun(inputs.hours.hour_ms, latitude, longitude)
    horizontal, direct, diffuse = clear, None, None
    if system.sky == "clear":
        inputs.notes.append("The sky is always clear, so the sun gives more than it will, and above all at the peak.")
    else:
        horizontal = inputs.driver("horizontal_irradiance_w_m2").clip(0)
        direct, diffuse = inputs.optional("direct_irradiance_w_m2"), inputs.optional("diffuse_irradiance_w_m2")
        if np.nansum(horizontal[extraterrestrial == 0]) > 0.01 * np.nansum(horizontal):
            inputs.notes.append("The input has light while the sun is down. Check the longitude and the hours' offset.")
    # The horizontal light is the sum of its two parts, so either of them gives the other.
    split = horizontal * diffuse_share(horizontal / np.maximum(extraterrestrial, 1e-9))
    if direct is not None:
        split = np.where(np.isfinite(direct), horizontal - direct * towards.up, split)
    diffuse = np.clip(split if diffuse is None else np.where(np.isfinite(diffuse), diffuse, split), 0, horizontal)
    beam = np.minimum(horizontal - diffuse, extraterrestrial) / np.maximum(towards.up, _LOW_SUN)
    return Sky(towards, beam, diffuse, horizontal)
