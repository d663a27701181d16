"""The examples in the docstrings of all public names."""

import doctest

import pytest

import sklearn_ccembed as cc

PUBLIC = {
    name: getattr(module, name)
    for module in (cc, cc.metrics, cc.datasets)
    for name in module.__all__
    if callable(getattr(module, name))
}


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_has_examples_that_run(name):
    # pytest's own search passes over them, since they claim the package as their module.
    docstrings = doctest.DocTestFinder().find(PUBLIC[name], name, module=False, globs={})
    assert any(docstring.examples for docstring in docstrings)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    assert not sum(runner.run(docstring).failed for docstring in docstrings)
