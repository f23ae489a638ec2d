"""What prose calls each reading of the L that the paper does not state."""

KEY = "The key “bound” names the formula L, which is (1 + α + 2/e)‖M‖₂."


def in_prose(name: str) -> str:
    """In prose, a bound is one on x."""
    return "formula" if name == "bound" else name
