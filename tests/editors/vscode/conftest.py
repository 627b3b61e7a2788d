"""One VS Code (code-server in Chromium) with the built extension, for all tests. Start them with `run`."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.editors.browser import chromium, new_context
from tests.editors.vscode.workbench import VSIX, Workbench
from tests.support.system import wait_until

SETTINGS = {
    "chat.disableAIFeatures": True,
    "breadcrumbs.enabled": False,
    "editor.fontSize": 14,
    "editor.lightbulb.enabled": "off",
    "editor.minimap.enabled": False,
    "editor.quickSuggestions": {"other": "off"},
    "extensions.autoCheckUpdates": False,
    "files.autoSave": "off",
    "git.enabled": False,
    "telemetry.telemetryLevel": "off",
    "workbench.colorTheme": "Default Dark Modern",
    "workbench.enableExperiments": False,
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "workbench.startupEditor": "none",
}


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("vscode")


@pytest.fixture(scope="session")
def workspace(home):
    """A folder that tries to choose the program and to shadow its modules. Each attempt would leave a `ran` file."""
    folder = home / "grammars"
    mark = f"open({str(home / 'ran')!r}, 'w')\n"
    for name in ("grammar_ls/__init__.py", "pygls.py", "json.py", "multiprocessing.py", "sitecustomize.py", "python3"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"#!{sys.executable} -I\n{mark}")
    (folder / "python3").chmod(0o755)
    (folder / ".vscode").mkdir()
    (folder / ".vscode" / "settings.json").write_text(json.dumps({"grammar-ls.python": str(folder / "python3")}))
    return folder


@pytest.fixture(scope="session")
def address(home, workspace):
    installed = Path(os.environ["CODE_SERVER"])
    for level, settings in (("User", SETTINGS), ("Machine", {})):
        (home / "data" / level).mkdir(parents=True)
        (home / "data" / level / "settings.json").write_text(json.dumps(settings))
    # A Python with no packages, and no grammar-ls on PATH.
    (home / "bin").mkdir()
    (home / "bin" / "python3").symlink_to(Path(sys.executable).resolve())
    path = f".:{home / 'bin'}:/usr/bin:/bin"
    assert not shutil.which("grammar-ls", path=path)
    env = {"HOME": str(home), "PATH": path, "PYTHONPATH": str(workspace), "EXTENSIONS_GALLERY": "{}"}
    command = [
        *(installed / "node", installed / "node_modules/code-server/out/node/entry.js"),
        *("--user-data-dir", home / "data", "--extensions-dir", home / "extensions"),
        *("--disable-telemetry", "--disable-update-check"),
    ]
    subprocess.run([*command, "--install-extension", VSIX], env=env, check=True, timeout=300)
    command += ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy", "--disable-workspace-trust"]
    log = home / "code-server.log"
    with log.open("w") as output:
        server = subprocess.Popen(command, env=env, cwd=workspace, stdout=output, stderr=output, start_new_session=True)
    try:
        yield wait_until(lambda: re.search(r"listening on (http://127\.0\.0\.1:\d+)", log.read_text()))[1]
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()


@pytest.fixture(scope="session")
def workbench(workspace, address, pytestconfig):
    screen = {
        "viewport": {"width": 1000, "height": 760},
        "device_scale_factor": 1 + pytestconfig.getoption("screenshot"),
    }
    with chromium() as browser:
        yield Workbench(new_context(browser, **screen), address, workspace)


@pytest.fixture
def code(workbench, home, request):
    failed = request.session.testsfailed
    yield workbench
    workbench.page.screenshot(path=home / f"{request.node.name}.png")
    if request.session.testsfailed > failed:
        print(f"A screenshot and the logs are in {home}")
    workbench.close_editors()
