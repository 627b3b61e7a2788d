"""How many examples a property test gets. `HYPOTHESIS_PROFILE` chooses the profile."""

import os

from hypothesis import HealthCheck, settings

_QUICK = 100


def load_profile():
    common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
    settings.register_profile("quick", derandomize=True, max_examples=_QUICK, **common)
    settings.register_profile("deep", max_examples=5000, **common)
    settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def tries(count):
    """Settings for a test that tries this many examples in the quick profile, and in proportion in another."""
    return settings(max_examples=settings().max_examples * count // _QUICK)
