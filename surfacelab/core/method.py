"""What estimators and schemes have in common: they are values."""

from dataclasses import Field, fields, is_dataclass

import numpy as np


class Method:
    """A frozen dataclass of parameters whose ``repr`` is the call that makes it.

    The exception is the `Kriging` that a fit chose, which prints only its leading model, rounded.
    Subclasses are declared with ``@dataclass(frozen=True, repr=False)``.
    """

    def __repr__(self) -> str:
        given = []
        parameters: tuple[Field, ...] = fields(self) if is_dataclass(self) else ()
        for field in sorted(parameters, key=lambda field: field.kw_only is True):
            value = getattr(self, field.name)
            if field.repr and value != field.default:
                plain = value.item() if isinstance(value, np.generic) else value
                given.append(f"{field.name}={plain!r}")
        return f"{type(self).__name__}({', '.join(given)})"
