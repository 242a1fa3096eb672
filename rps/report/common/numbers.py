"""Numbers as people read them."""


def amount(value: float) -> str:
    """2,088 or 82,134.31."""
    text = f"{round(value, 2) + 0.0:,.2f}"
    return text.removesuffix(".00")


def days(value: float) -> str:
    """85, 12.5 or 157.17."""
    text = amount(value)
    return text.removesuffix("0") if "." in text else text


def counted(count: int, noun: str) -> str:
    """1 unit or 1,200 units."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
