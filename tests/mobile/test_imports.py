"""The app's modules never import in a circle. Unlike the import contracts, this counts imports made only for types."""

from graphlib import TopologicalSorter

import grimp


def test_no_modules_of_the_app_import_each_other_in_a_circle():
    graph = grimp.build_graph("netlift_app", exclude_type_checking_imports=False, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # This raises CycleError, naming the modules, if there is a circle.
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("netlift_app.ui.screens.base") < order.index("netlift_app.ui.app")
