"""The errors that treecsf reports to its user."""


class TreecsfError(Exception):
    """The base of treecsf's errors. The message names the cause."""


class InputError(TreecsfError, ValueError):
    """An argument or a file is wrong."""


class ResourceError(TreecsfError):
    """The job lacks memory, disk space or workers."""
