"""The Map tab, and maps on other pages: SVG drawn from the lake's outline alone.

A route gives its template a `netlift.presentation.lake_map.LakeMap`, such as
`LakeMap("Chosen sites", outline, [Place("1", position)], metric=True)`. The template imports `lake_map` and `map_files`
from `lake_map.html`, calls `map_files()` in its head, and `lake_map(the_map)` where the map goes.
"""
