import pytest

from grammar_ls.settings import Settings, combined, from_data, from_file, nearest_file


def read(tmp_path, content):
    path = tmp_path / "grammar-ls.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    given = from_file(path)
    return combined(given), [problem.removeprefix(f"{path}: ") for problem in given.problems]


def test_every_key(tmp_path):
    text = '\ufeffstrict = true\nhints = true\nencoding = "cp1252"\n\n[severity]\nleft-recursion = "off"\n'
    assert read(tmp_path, text) == (Settings({"left-recursion": "off"}, True, "cp1252", True), [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("stirct = true", "unknown setting `stirct`; did you mean `strict`?"),
        ("[tool.grammar-ls]", "unknown setting `tool`; expected one of `severity`, `strict`, `encoding`, `hints`"),
        ('strict = "yes"', '`strict` must be true or false, but is "yes"'),
        ("hints = 1", "`hints` must be true or false, but is a number"),
        ('encoding = "hex"', '`encoding` must be a name such as "utf-8", "cp1252" or "gb18030", but is "hex"'),
        ("encoding = []", "`encoding` must be a name such as"),
        ('severity = "off"', "`severity` must be a table of codes"),
        ('left-recursion = "off"', "`left-recursion` is a diagnostic's code, and belongs in the table `severity`"),
        ("[severity]\nstrict = true", "`strict` stands inside the table `severity`; move it above that table"),
        ('severity.left_recursion = "off"', "unknown code `left_recursion` in `severity`; did you mean `left-rec"),
        ('severity.syntax-error = "warn"', 'the severity of `syntax-error` cannot be "warn"; did you mean `warning`?'),
        ("severity.syntax-error = false", "the severity of `syntax-error` cannot be false; expected one of `error`"),
        ("severity.syntax-error = {}", "the severity of `syntax-error` cannot be a table"),
        ("\nstrict = True\n", "not valid TOML: invalid value (at line 2, column 10)"),
        (b"\xff\x00\x01", "not valid TOML"),
        pytest.param("a = " + "[" * 5000, "not valid TOML", id="deep"),
    ],
)
def test_a_wrong_setting_is_named_and_not_used(tmp_path, content, message):
    settings, [problem] = read(tmp_path, content)
    assert problem.startswith(message)
    assert settings == Settings()


def test_a_later_source_wins_code_by_code():
    editor = from_data(
        {"strict": True, "hints": True, "severity": {"left-recursion": "off", "syntax-error": "hint"}}, ""
    )
    project = from_data({"strict": False, "severity": {"syntax-error": "error"}}, "")
    assert combined(editor, project) == Settings({"left-recursion": "off", "syntax-error": "error"}, hints=True)


def test_the_nearest_file_above(tmp_path):
    (tmp_path / "a/b/grammar-ls.toml").mkdir(parents=True)
    for folder in (tmp_path, tmp_path / "a"):
        (folder / "grammar-ls.toml").touch()
    assert nearest_file(tmp_path / "a/b") == tmp_path / "a/grammar-ls.toml"
    assert nearest_file(tmp_path / "a/../c") == tmp_path / "grammar-ls.toml"
