"""The parts of fit_binary.py."""
