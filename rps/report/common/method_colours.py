"""The colours of methods, which MLflow shows too, and so apart from matplotlib."""

from rps.model.method import Method

# From the colour-blind-safe palettes of Okabe and Ito, and of Paul Tol. Built-in methods count from
# the start, and users' from the end.
_METHOD_COLOURS = (
    *("#E69F00", "#CC79A7", "#009E73", "#0072B2", "#999933"),
    *("#882255", "#56B4E9", "#332288", "#D55E00"),
)
OPTIMUM_COLOUR = "#000000"


def method_colour(method: Method) -> str:
    """Colours repeat, so a chart also gives each method a mark."""
    if method.proves:
        return OPTIMUM_COLOUR
    return _METHOD_COLOURS[(method.look or 0) % len(_METHOD_COLOURS)]
