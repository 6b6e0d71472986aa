"""Weighed and measured fish, as the fields of their entries."""


def walleye(inches, pounds, **values):
    return {
        "species": "Walleye",
        "length": inches,
        "length_unit": "in",
        "weight": pounds,
        "weight_unit": "lb",
        **values,
    }


def walleyes(number=30):
    """Simulated, by the anglers' rule that a walleye weighs the cube of its inches over 2,700."""
    lengths = [10 + 0.4 * index for index in range(number)]
    return [walleye(round(inches, 1), round(inches**3 / 2700, 2)) for inches in lengths]
