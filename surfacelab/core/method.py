"""What estimators and schemes have in common: they are values."""

from dataclasses import fields, is_dataclass

import numpy as np


class Method:
    """A frozen dataclass of parameters whose ``repr`` is the code that rebuilds it.

    Subclasses are declared with ``@dataclass(frozen=True, repr=False)``.
    """

    def __repr__(self) -> str:
        given = []
        for field in fields(self) if is_dataclass(self) else ():
            value = getattr(self, field.name)
            if value != field.default:
                plain = value.item() if isinstance(value, np.generic) else value
                given.append(f"{field.name}={plain!r}")
        return f"{type(self).__name__}({', '.join(given)})"
