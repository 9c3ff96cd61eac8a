"""The parts of scripts/bench: a module for each peer or kind of measurement."""
