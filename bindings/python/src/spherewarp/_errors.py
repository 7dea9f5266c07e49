"""The exceptions, and the one warning."""


class Error(Exception):
    """The base of this package's exceptions. Files raise OSError, and memory MemoryError."""


class InvalidArgumentError(Error, ValueError):
    """An argument is out of its range, has the wrong shape, or is not a known name."""


class InvalidDataError(Error, ValueError):
    """A row is at fault. The message counts rows from 1, over the flattened array."""


class NotInvertibleError(Error, ValueError):
    """A map is singular, or a step cannot be proved not to fold the sphere."""


class UnavailableError(Error):
    """This kind of model does not have what was asked for."""


class LimitExceededError(Error, ValueError):
    """The request is past one of `spherewarp.LIMITS`."""


class BadFormatError(Error, ValueError):
    """The bytes are not a saved warp or model, or are damaged."""


class NewerFormatError(Error, ValueError):
    """The bytes were saved in a later format than this release reads."""


class FitWarning(UserWarning):
    """A doubt about a fit. The model is usable, and keeps the doubt in `Model.warnings`."""
