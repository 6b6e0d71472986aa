"""How heavy a fish can be for its length, by the shape of its genus.

The limits are Fulton's condition factor, K = 100,000 × grams / millimetres³. They are judgements, wide enough for a
starved or a gravid fish and for fork length, and they only prompt a question.
"""

from typing import NamedTuple

from netlift.records.fish_list import ListedFish, look_up
from netlift.records.plan import Species


class Shape(NamedTuple):
    least_condition: float
    most_condition: float


EEL_LIKE = Shape(0.05, 0.6)
GAR_LIKE = Shape(0.08, 1.2)
SLENDER = Shape(0.2, 1.8)
ORDINARY = Shape(0.3, 3.5)
DEEP = Shape(0.5, 6)
ANY_ANIMAL = Shape(0.02, 60)  # from an elver to a turtle that is measured by its shell

_GENERA = {
    EEL_LIKE: "Anguilla Petromyzon Ichthyomyzon Lampetra Lethenteron Entosphenus",
    GAR_LIKE: "Lepisosteus Atractosteus",
    SLENDER: "Esox Osmerus Labidesthes Lota Acipenser",
    DEEP: "Lepomis Pomoxis Ambloplites Centrarchus Carassius Cyprinus Ictiobus",
    # A paddlefish is measured with its snout or without, which changes its condition threefold.
    Shape(0.1, 3.5): "Polyodon",
}
_SHAPE_OF_GENUS = {genus: shape for shape, genera in _GENERA.items() for genus in genera.split()}


def shape_of(species: Species) -> Shape:
    """From the list of fish, or else from the scientific name in the plan."""
    listed = look_up(species.code)
    if listed.scientific_name and listed.is_fish:
        return _SHAPE_OF_GENUS.get(listed.genus, ORDINARY)
    return _SHAPE_OF_GENUS.get(ListedFish(species.code, species.scientific_name).genus, ANY_ANIMAL)
