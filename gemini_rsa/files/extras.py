"""Importing what only an optional extra installs."""

import importlib
from types import ModuleType

from gemini_rsa.model.diagnostics import Diagnostic, InputError


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """The module, or an error that says which extra `purpose` needs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        message = f"{purpose} needs the '{extra}' extra, which is not installed"
        hint = f'in a copy of the project, run: pip install ".[{extra}]"'
        raise InputError(Diagnostic("E012", message, hint=hint)) from error
