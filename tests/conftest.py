import os

from hypothesis import HealthCheck, settings

# Without bytecode, each of the many servers and commands that the tests start would compile the whole package.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

_common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=50, **_common)
settings.register_profile("deep", max_examples=5000, **_common)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
