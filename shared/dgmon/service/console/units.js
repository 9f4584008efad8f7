// A site's values in the units that its people see. The API says how each stored unit converts.

/** `value` and `difference` take what the API gives, and `stored` what a person typed. Null stays null. */
export function measureOf(site, storedUnit, isDifference = false) {
  const own = Object.hasOwn(site.measures, storedUnit) && site.measures[storedUnit];
  const { unit, factor, offset } = own ? { ...own, ...(isDifference && { offset: 0 }) } : { unit: storedUnit, factor: 1, offset: 0 };
  const shown = (zero) => (value) => (value == null || !own ? value : Number((value * factor + zero).toFixed(6)));
  return {
    unit,
    offset,
    /** On an axis nothing else tells heat from electricity. */
    axis: own && unit === "kWh" ? "kWh thermal" : unit,
    value: shown(offset),
    difference: shown(0),
    stored: (value) => (value - offset) / factor,
  };
}

/** `unit` is needed where the site may not have the channel any more, or not yet. */
export const channelMeasure = (site, name, unit = site.channels[name]?.unit) => measureOf(site, unit, site.channels[name]?.is_difference);

const AMOUNTS = ["measured", "entered", "recovered", "estimated", "total", "low", "high", "apportioned", "amount"];

/** Rows of totals, or gaps. `units` has each channel's stored unit, where those of the site today will not do. */
export const shownAmounts = (site, rows, units = {}) => rows.map((row) => {
  const { difference } = channelMeasure(site, row.channel, units[row.channel]);
  return { ...row, ...Object.fromEntries(AMOUNTS.filter((name) => name in row).map((name) => [name, difference(row[name])])) };
});
