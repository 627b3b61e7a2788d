# These need more than Python or a network, and run only when named: see docs/editors.md.
collect_ignore = ["install", "page", "vscode"]


def pytest_addoption(parser):
    parser.addoption("--screenshot", action="store_true", help="redraw the pictures in docs/images")
