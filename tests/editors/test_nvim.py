"""The plugin and the server in real, headless Neovim."""

import os
import runpy
import shutil
import subprocess
import sysconfig
import threading
from pathlib import Path

import pytest

from tests.support.project import PROJECT
from tests.support.system import on_posix

PLUGIN = PROJECT / "editors" / "nvim"
SUPPORT = Path(__file__).with_name("nvim_support.lua")
SCRIPTS = sysconfig.get_path("scripts")
PATH = SCRIPTS + os.pathsep + os.environ.get("PATH", "")


@pytest.fixture(scope="module")
def program():
    found = shutil.which("nvim", path=PATH)
    has = ["--clean", "--headless", "-c", "call chansend(v:stderr, string(has('nvim-0.11')))", "-c", "quit"]
    if not found or subprocess.run([found, *has], capture_output=True, timeout=120).stderr != b"1":
        pytest.skip("needs Neovim 0.11")
    return found


class Neovim:
    """A headless Neovim that plays scenarios one after another, and ends at the first that fails."""

    def __init__(self, program, home, plugin=PLUGIN, path=PATH, init=""):
        (home / "init.lua").write_text(f"vim.opt.runtimepath:append([[{plugin}]])\n{init}", "utf-8")
        homes = {f"XDG_{kind}_HOME": str(home / kind) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
        self.log = home / "messages.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [program, "--headless", "-n", "-u", "init.lua", "-c", f"lua dofile([[{SUPPORT}]])"],
                cwd=home,
                env=os.environ | homes | {"PATH": path},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                encoding="utf-8",
            )

    def play(self, scenario, folder):
        (folder / "scenario.lua").write_text(scenario, "utf-8")
        print(folder, file=self.process.stdin, flush=True)
        watchdog = threading.Timer(300, self.process.kill)
        watchdog.start()
        try:
            verdict = self.process.stdout.readline()
            assert verdict == "passed\n", verdict + self.process.stdout.read() + self.log.read_text("utf-8")
        finally:
            watchdog.cancel()

    def close(self):
        """End it, and give its exit status."""
        self.process.communicate(timeout=300)
        return self.process.returncode


@pytest.fixture(scope="module")
def shared(program, tmp_path_factory):
    """Plays a scenario in one Neovim with one server, since starting that takes longer than most scenarios."""
    running = None

    def play(scenario, folder):
        nonlocal running
        running = running or Neovim(program, tmp_path_factory.mktemp("nvim"))
        try:
            running.play(scenario, folder)
        except BaseException:
            running.close()
            running = None
            raise

    yield play
    assert not running or running.close() == 0


@pytest.fixture
def nvim(shared, program, tmp_path):
    """Plays a scenario in `tmp_path`. One that has options gets a Neovim of its own."""

    def play(scenario, **options):
        if not options:
            shared(scenario, tmp_path)
            return
        own = Neovim(program, tmp_path, **options)
        try:
            own.play(scenario, tmp_path)
        finally:
            status = own.close()
        assert status == 0

    return play


def test_see_hover_and_mend(nvim):
    nvim(r"""
        open("sums.g", "É -> É + T | T\nT -> int * T | int")
        becomes(codes, "left-recursion\nfirst-first-conflict")
        equal({ vim.diagnostic.get(0)[1].col, vim.diagnostic.get(0)[1].end_col }, { #"É -> ", #"É -> É" })
        shows(virtual_text, "not LL(1)")

        go("T ->")
        vim.cmd.normal("K")
        shows(other_windows, "FIRST")
        shows(other_windows, "FOLLOW")

        go("É +")
        apply("Remove immediate left recursion")
        becomes(codes, "first-first-conflict")
        go("int *")
        apply("Left-factor")
        becomes(codes, "")
        equal(text():gsub(" +", " "), "É -> T É'\nÉ' -> + T É' | ε\nT -> int T'\nT' -> * T | ε")
        shows(virtual_text, "4 rules · LL(1)")
    """)


def test_example_and_make_ll1(nvim):
    nvim(r"""
        open("calls.g", "S -> do Ref\nRef -> w | Call\nCall -> w p")
        shows(diagnostics, "example: `do • w")
        go("w |")
        apply("Make ")
        becomes(codes, "")
        shows(virtual_text, "· LL(1)")
    """)


def test_a_stale_action_changes_nothing(nvim):
    nvim(r"""
        open("stale.g", "E -> E + t | t")
        becomes(codes, "left-recursion")
        for _, title in ipairs({ "Remove immediate left recursion", "Make LL(1)", "Ignore" }) do
            go("E +")
            local choose = offer(title)
            vim.api.nvim_buf_set_lines(0, 0, 0, true, { "# a new line above" })
            local before = text()
            messages = {}
            choose()
            shows(notified, "changed")
            equal(text(), before)
        end
    """)


def test_no_edit_while_a_carriage_return_stands_inside_a_line(nvim):
    nvim(r"""
        open("mixed.g", "S   -> E ;\rT -> t\r\nE -> E + T | T\nU -> u")
        local before = text()
        shows(notified, "mixed line ends")
        local cure = notified():match("Run :(.*)")
        go("E +")
        local rename = function() vim.lsp.buf.rename("X") end
        for _, edit in ipairs({ vim.lsp.buf.code_action, vim.lsp.buf.format, rename }) do
            messages = {}
            edit()
            shows(notified, "mixed line ends")
        end
        equal(text(), before)

        -- The server follows the cure by Neovim's count of lines.
        vim.cmd(cure)
        go("E +")
        vim.lsp.buf.rename("Sum")
        becomes(text, "S   -> Sum ;\nT -> t\nSum -> Sum + T | T\nU -> u")
    """)


def test_edits_fit_after_typing_behind_a_carriage_return(nvim):
    nvim(r"""
        open("mixed.g", "S -> E\r\nE -> e F\nF -> f\r")
        vim.cmd("normal! ggoS -> F E")
        vim.cmd("normal! GoF -> E g")
        vim.cmd("normal! gg$xA h E")
        go("E ->")
        vim.lsp.buf.rename("Sum")
        becomes(text, "S -> Sum h Sum\nS -> F Sum\nSum -> e F\nF -> f\r\nF -> Sum g")
    """)


def test_commands_work_on_unsaved_text(nvim):
    nvim(r"""
        open("list.g", "L -> old L | ε\n%accept item item")
        vim.cmd("1s/old/item/")

        vim.cmd("Grammar table")
        shows(other_windows, "item")
        vim.cmd("Grammar table lalr")
        shows(other_windows, "acc")
        vim.cmd("Grammar parse item | nope")
        shows(other_windows, "rejected at 1:6")
        equal(#vim.api.nvim_list_wins(), 2)

        becomes(function() return #vim.lsp.codelens.get(0) end, 2)
        go("%accept")
        vim.lsp.codelens.run()
        shows(other_windows, "item item $")
        vim.cmd.only()
        vim.cmd("Grammar parse")
        shows(other_windows, "item item $")

        local page
        vim.ui.open = function(path) page = table.concat(vim.fn.readfile(path), "\n") return {} end
        vim.cmd("Grammar report")
        shows(function() return page or "" end, "</html>")
        assert(page:find(">item<"))

        vim.cmd("Grammar table nonsense")
        shows(notified, "lalr")
        vim.cmd("Grammar nonsense")
        shows(notified, "there is no :Grammar nonsense")
        equal(vim.fn.getcompletion("Grammar co", "cmdline"), { "compare", "convert" })
        equal(vim.fn.getcompletion("Grammar table lr", "cmdline"), { "lr0", "lr1" })
    """)


def test_a_parse_opens_on_its_verdict_and_q_closes_it(nvim):
    nvim(r"""
        open("list.g", "L -> item L | ε")
        for _, keys in ipairs({ "q", vim.keycode("<C-w>wq") }) do
            vim.cmd("Grammar parse item")
            shows(other_windows, "\nTrace\n")
            assert(vim.trim(other_windows()):find("^accepted.*└─.*Trace"), other_windows())
            vim.api.nvim_feedkeys(keys, "x", false)
            equal({ #vim.api.nvim_list_wins(), vim.fn.expand("%"), vim.fn.maparg("q", "n") }, { 1, "list.g", "" })
        end
    """)


def test_generate_replaces_no_file_unasked(nvim, tmp_path):
    nvim(r"""
        open("my-sums.g", "E -> E + E | n")
        vim.cmd("Grammar generate")
        shows(notified, "No parser was written")
        vim.fn.append(1, "%left +")
        vim.cmd("Grammar generate")
        shows(notified, "Wrote my_sums_parser.py")

        vim.fn.writefile({ "mine" }, "p.py")
        vim.cmd("Grammar generate p.py")
        shows(notified, "p.py exists")
        equal(vim.fn.readfile("p.py"), { "mine" })
        vim.cmd("Grammar! generate my-sums.g")
        shows(notified, "would overwrite the grammar")
        vim.cmd("Grammar! generate --recover p.py")
        shows(notified, "Wrote p.py")
    """)
    assert runpy.run_path(tmp_path / "my_sums_parser.py")["parse"]("n + n").children[1].text == "+"
    assert len(runpy.run_path(tmp_path / "p.py")["parse_with_errors"]("n + +")[1]) == 1


def test_compare_sentences_and_convert(nvim):
    nvim(r"""
        vim.fn.writefile({ "List = item+ ;" }, "other.g")
        open("list.g", "List -> item List | item")
        vim.cmd("Grammar compare other.g")
        shows(other_windows, "proved equal")
        vim.cmd("s/$/ | ε/")
        vim.cmd("Grammar compare")
        shows(other_windows, "the edited text has the empty sentence")
        vim.cmd("Grammar sentences 3")
        becomes(function() return vim.trim(other_windows()) end, "ε\nitem\nitem item")
        vim.cmd("Grammar sentences --random 2 List")
        becomes(function() return #vim.split(vim.trim(other_windows()), "\n") end, 2)
        vim.cmd("Grammar convert ebnf")
        shows(text, "List =")
        equal({ vim.fn.expand("%:t"), vim.bo.modified, vim.bo.filetype }, { "list-ebnf.g", true, "grammar" })
    """)


def test_a_command_can_be_cancelled(nvim):
    nvim(r"""
        vim.fn.writefile({ "S -> aB | bA | ε", "A -> aS | bAA", "B -> bS | aBB" }, "other.g")
        open("equal.g", "S -> aSbS | bSaS | ε")
        vim.cmd("Grammar compare other.g")
        vim.cmd("Grammar cancel")
        vim.cmd("Grammar sentences 2")
        becomes(function() return vim.trim(other_windows()) end, "ε\na b")
        vim.cmd("Grammar cancel")
        equal(messages, { "Cancelled", "No command is running" })
    """)


def test_parse_takes_the_sample_as_it_is_now(nvim):
    nvim(r"""
        open("list.g", "L -> item L | ε\n%accept item")
        becomes(function() return #vim.lsp.codelens.get(0) end, 2)
        vim.cmd("2s/$/ item item/")
        vim.cmd("Grammar parse")
        shows(other_windows, "item item item $")
    """)


def test_extract_goes_on_to_rename_and_explain_opens_the_manual(nvim):
    nvim(r"""
        open("extract.g", "É -> begin x y end")
        vim.ui.input = function(_, answer) answer("Body") end
        go("x y")
        vim.cmd("normal! vll")
        apply("Extract")
        becomes(text, "É -> begin Body end\nBody -> x y")

        open("a.g", "# why\nS -> S a | b")
        becomes(codes, "left-recursion")
        vim.cmd("Grammar explain")
        shows(other_windows, "## left-recursion\n")
        equal(select(2, other_windows():gsub("\n## ", "")), 1)
    """)


def test_settings_in_a_file_that_was_never_saved(nvim):
    nvim(
        r"""
        vim.cmd.edit("new.g")
        vim.api.nvim_buf_set_lines(0, 0, -1, true, { "S -> first | first x", "U -> u" })
        becomes(codes, "first-first-conflict")
        shows(virtual_text, "first")

        vim.fn.writefile({ "[severity]", 'unreachable-rule = "warning"' }, "grammar-ls.toml")
        becomes(codes, "first-first-conflict\nunreachable-rule")
        """,
        init="""vim.lsp.config("grammar_ls", {
            settings = { ["grammar-ls"] = { hints = true, severity = { ["unreachable-rule"] = "off" } } },
        })""",
    )


def test_health_and_help(nvim):
    nvim(r"""
        vim.cmd("checkhealth grammar_ls")
        shows(text, "OK grammar-ls ")
        assert(not text():find("ERROR") and not text():find("WARNING"), text())
        vim.cmd("help :Grammar-parse")
        equal(vim.fn.expand("%:t"), "grammar-ls.txt")
    """)


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(PLUGIN, tmp_path / "clone" / "editors" / "nvim")
    return tmp_path / "clone"


def test_without_a_server_it_says_so_and_still_colours(nvim, clone):
    nvim(
        r"""
        vim.fn.writefile({ "# why", "E' -> T' x' | ε | 'a' # more", "<a b> ::= c # | d", "%accept a | b" }, "a.g")
        vim.fn.writefile({ '%skip /#[^/]"tail/', "F -> - F %prec NEG", "PRODUCTIONS", "G = (. act(); .)" }, "a.g", "a")
        vim.cmd.edit("a.g")
        shows(notified, "`grammar-ls` was not found. Install it with `pipx install ")
        equal({ vim.bo.filetype, vim.bo.commentstring }, { "grammar", "# %s" })
        for part, group in pairs({
            ["# why"] = "Comment", ["E'"] = "Rule", ["->"] = "Arrow", ["x'"] = "", ["ε"] = "Empty", ["'a'"] = "String",
            ["more"] = "Comment", ["<a b>"] = "Rule", ["::="] = "Arrow", ["# |"] = "", ["%accept"] = "Directive",
            ["| b"] = "Sample", ["tail"] = "Pattern", ["%prec"] = "Directive", ["PRODUCTIONS"] = "Keyword",
            ["act()"] = "Action",
        }) do
            go(part)
            local name = vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), true), "name")
            equal({ part, (name:gsub("^grammar", "")) }, { part, group })
        end
        vim.cmd("Grammar table")
        shows(notified, "not attached")
        vim.cmd("checkhealth grammar_ls")
        shows(text, "ERROR `grammar-ls` was not found")
        """,
        plugin=clone / "editors" / "nvim",
        path="",
    )


@on_posix
def test_the_server_of_the_clone_needs_no_path(nvim, clone):
    (clone / ".venv").mkdir()
    (clone / ".venv" / "bin").symlink_to(SCRIPTS)
    scenario = 'open("a.g", "S -> S a | a") becomes(codes, "left-recursion")'
    nvim(scenario, plugin=clone / "editors" / "nvim", path="")
