"""The rules on imports that import-linter's layers do not hold."""

import grimp
import pytest


@pytest.fixture(scope="module")
def graph():
    return grimp.build_graph("mclab", cache_dir=None)


def imports(graph):
    return [(a, b) for a in graph.modules for b in graph.find_modules_directly_imported_by(a)]


def test_no_files_import_each_other(graph):
    # The top package imports `plots` for type checkers only.
    graph.remove_import(importer="mclab", imported="mclab.plots")
    assert [(a, b) for a, b in imports(graph) if graph.find_shortest_chain(b, a)] == []


def test_no_package_reaches_into_the_underscore_files_of_another(graph):
    def is_reach(importer, imported):
        package, *inner = imported.split(".")[1:] or [""]
        return any(name[0] == "_" for name in inner) and importer.split(".")[1:2] != [package]

    assert [pair for pair in imports(graph) if is_reach(*pair)] == []
