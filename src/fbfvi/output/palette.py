"""The look of each method. The colours are from Okabe and Ito's and Paul Tol's colour-blind-safe schemes.

Unlike style.py, this file changes none of matplotlib's settings, so a race can use it in someone's notebook.
"""

from typing import Any

RC_PARAMS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
    "legend.handlelength": 3.2,
    "savefig.dpi": 130,
    "pdf.fonttype": 42,
}

# Label, colour, dashes, marker and width. Methods that often coincide differ in the last three.
METHODS: dict[str, tuple[str, str, Any, str, float]] = {
    "AcceleratedFBF": ("accelerated FBF", "#D55E00", "-", "*", 2.0),
    "GoldenRatio": ("golden ratio", "#000000", "-", "p", 1.2),
    "AdaptiveFBF": ("adaptive FBF", "#56B4E9", "-", "D", 1.6),
    "FBF": ("FBF", "#0072B2", "-", "o", 3.0),
    "Extragradient": ("extragradient", "#E69F00", (0, (4, 2)), "s", 1.8),
    "SubgradientExtragradient": ("subgradient-extragradient", "#009E73", (0, (1, 1.5)), "^", 1.8),
    "ForwardReflectedBackward": ("forward-reflected-backward", "#882255", (0, (5, 1, 1, 1)), "v", 1.2),
    "ReflectedGradient": ("reflected gradient", "#999933", (0, (3, 1)), "<", 1.2),
    "Popov": ("Popov", "#332288", (0, (1, 1)), ">", 1.2),
    "ProjectedGradient": ("projected gradient", "#888888", (0, (6, 3)), "X", 1.2),
    "ProximalGradient": ("proximal gradient", "#CC79A7", "-", "P", 1.2),
    "AdaptiveFBF(0.1)": ("adaptive FBF, λ₀ = 0.1", "#6699CC", (0, (2, 1)), "d", 1.4),
    "hybr": ("SciPy's hybr", "#117733", (0, (5, 2)), "P", 1.4),
    "df-sane": ("SciPy's df-sane", "#997700", (0, (1, 1)), "x", 1.4),
    "Newton": ("semismooth Newton", "#AA4499", (0, (5, 1, 1, 1)), "h", 1.4),
}
SERIES = ("#004488", "#BB5566", "#DDAA33")  # for curves that are not methods
MARKERS = "os^DvP<>"


def look(method: str, **changes: Any) -> dict[str, Any]:
    """The arguments of `plot` for a method. Its markers fall between those of the others."""
    label, color, dashes, marker, width = METHODS[method]
    offset = (0.02 + 0.37 * 0.15 * list(METHODS).index(method)) % 0.15
    line = {"label": label, "color": color, "linestyle": dashes, "linewidth": width}
    return line | {"marker": marker, "markevery": (offset, 0.15), "ms": 6, "mfc": "white"} | changes
