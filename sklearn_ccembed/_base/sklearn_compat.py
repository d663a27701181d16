"""Every use of scikit-learn's private helpers, so that a change there is mended here alone."""

from sklearn.base import BaseEstimator
from sklearn.utils._param_validation import HasMethods, Interval, StrOptions
from sklearn.utils._set_output import _get_output_config

# For each parameter, the types, intervals and options that scikit-learn accepts for it.
ParameterRules = dict[str, list[object]]

__all__ = [
    "ParameterRules",
    "HasMethods",
    "Interval",
    "StrOptions",
    "check_parameters",
    "output_container",
    "own_attributes",
    "set_output_container",
]


def check_parameters(estimator: BaseEstimator) -> None:
    """Check an estimator's parameters against its ``_parameter_constraints``."""
    estimator._validate_params()  # noqa: SLF001


def output_container(estimator: BaseEstimator) -> str:
    """What ``set_output`` or the global configuration asks ``transform`` to return."""
    return _get_output_config("transform", estimator)["dense"]


def set_output_container(estimator: BaseEstimator, container: str | None) -> None:
    """Note it where ``clone`` will copy it. None changes nothing."""
    if container is not None:
        vars(estimator)["_sklearn_output_config"] = {"transform": container}


def own_attributes(estimator: BaseEstimator) -> dict[str, object]:
    """Its attributes, without those that scikit-learn sets for output and for callbacks."""
    theirs = ("_skl", "_parent_callback")
    return {name: value for name, value in vars(estimator).items() if not name.startswith(theirs)}
