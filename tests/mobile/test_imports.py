"""The app's modules never import in a circle. Unlike the import contracts, this counts imports made only for types."""

import sys
from graphlib import TopologicalSorter

import pytest

from tests.support.android.device import SPEC
from tests.support.systems import IS_WINE

if IS_WINE:
    pytest.skip("Wine lacks what the grimp package needs to load", allow_module_level=True)

import grimp


def test_no_modules_of_the_app_import_each_other_in_a_circle():
    graph = grimp.build_graph("netlift_app", exclude_type_checking_imports=False, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # This raises CycleError, naming the modules, if there is a circle.
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("netlift_app.ui.screens.base") < order.index("netlift_app.ui.app")


def test_the_android_spec_lists_every_package_that_the_app_can_import():
    """Even one that is imported only inside a function. The command line is no part of the Android app."""
    graph = grimp.build_graph("netlift_app", "netlift", include_external_packages=True, cache_dir=None)
    reached = graph.find_upstream_modules("netlift_app.ui.app")
    packages = {module.partition(".")[0] for module in reached} - sys.stdlib_module_names - {"netlift", "netlift_app"}
    renamed = {"jnius": "pyjnius", "serial": "pyserial", "sqlite_utils": "sqlite-utils"}
    assert {renamed.get(each, each) for each in packages} <= set(SPEC["app"]["requirements"].split(","))
