"""Every use of scikit-learn's private helpers, so that a change there is mended here alone."""

from typing import Any

from sklearn.utils._param_validation import Interval, StrOptions
from sklearn.utils._set_output import _get_output_config

__all__ = ["Interval", "StrOptions", "check_parameters", "output_container"]


def check_parameters(estimator: Any) -> None:
    """Check an estimator's parameters against its ``_parameter_constraints``."""
    estimator._validate_params()


def output_container(estimator: Any) -> str:
    """What ``set_output`` or the global configuration asks ``transform`` to return."""
    return _get_output_config("transform", estimator)["dense"]
