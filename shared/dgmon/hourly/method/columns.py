"""The columns of the method's frames. A colon cannot occur in a user's name, so none of these can collide with one."""

START = "start:ms"  # of the interval or hour
READ_IN = "read_in_ms"  # the start of the interval in which a held reading was taken
DECIMALS = 6


def level(channel: str) -> str:
    return f"level:{channel}"


def count(channel: str) -> str:
    return f"count:{channel}"


def corrected(channel: str) -> str:
    """True where a correction touches the channel, or one that it is calculated from."""
    return f"corrected:{channel}"


def correction(field: str, channel: str) -> str:
    return f"correction:{field}:{channel}"


def has_record(source: str) -> str:
    return f"record:{source}"


def frozen(check_number: int, source: str) -> str:
    return f"frozen:{check_number}:{source}"


def estimated(point: str) -> str:
    return f"estimated:{point}"


def before(point: str) -> str:
    """A counter's latest earlier reading, however long ago."""
    return f"before:{point}"


def reading(point: str) -> str:
    return f"reading:{point}"


def passed_over(point: str) -> str:
    """True inside a bridge, where any reading of the counter is ignored."""
    return f"passed_over:{point}"


def spike(point: str) -> str:
    """True where the counter's reading was dropped as a spike."""
    return f"spike:{point}"


def status(point: str, word: str) -> str:
    return f"said:{point}:{word}"


def has_every_row(minutes: int) -> str:
    """True where none of the overlapping intervals, of these minutes, lacks its row."""
    return f"whole:{minutes}"


def needs(channel: str, name: str) -> str:
    """False where the channel's formula takes a branch without this input. Only such inputs have the column."""
    return f"needs:{channel}:{name}"
