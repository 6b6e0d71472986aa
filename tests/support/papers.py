"""The published tables, and the figures that their authors or the R package FSA 0.10.0 give for them."""

from netlift_server.demo.published import EXAMPLES, read_example

ISLAND = EXAMPLES / "island-lake-pike-1978.csv"
PLUMMERS = EXAMPLES / "plummers-lake-pumpkinseed-1970.csv"
POTHOLES = EXAMPLES / "pothole-lakes-petersen-1970.csv"

ISLAND_LESLIE = 6286.396  # Peterson prints 6,286
PLUMMERS_SCHNABEL = 5_591_799 / 737  # Workman's sums; he prints 7,587
PLUMMERS_CHAPMAN = 5_591_799 / 738


def column(path, name):
    return [int(row[name]) for row in read_example(path.name)]


def plummers():
    """Caught and recaptures."""
    recaptures = column(PLUMMERS, "recaptures")
    return [u + r for u, r in zip(column(PLUMMERS, "unmarked"), recaptures, strict=True)], recaptures
