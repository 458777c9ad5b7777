"""Packages that the tests use if they are there."""
import importlib


def optional(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return None
