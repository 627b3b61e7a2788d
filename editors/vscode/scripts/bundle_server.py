"""Put the server and its dependencies into a folder that any Python 3.11+ can run, on any system."""

import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[3]

# The compiled parts of MarkupSafe and charset-normalizer are speed-ups, each with a twin in Python.
# direct_url.json and RECORD describe this one installation.
LEFT_OUT = ("*.so", "*.pyd", "*.dll", "*.dylib", "*.c", "*.pyi", "direct_url.json", "RECORD")


def bundle(folder: Path) -> None:
    install = ["install", "--quiet", "--no-compile", "--no-warn-conflicts", "--target", str(folder)]
    # Click needs colorama on Windows in some versions, and pip only looks at the system that it runs on.
    subprocess.run([sys.executable, "-m", "pip", *install, str(PROJECT), "colorama"], check=True)
    if (scripts := folder / "bin").exists():
        shutil.rmtree(scripts)
    for pattern in LEFT_OUT:
        for path in list(folder.rglob(pattern)):
            path.unlink()
    shutil.copy(folder / "grammar_ls" / "__main__.py", folder)


if __name__ == "__main__":
    bundle(Path(sys.argv[1]))
