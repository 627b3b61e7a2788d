-- :Grammar and the commands of lenses and actions. The server does the work, on the buffer's unsaved text.

local output = require("grammar_ls.output")

local M = {}

local function complain(message)
  vim.notify("grammar-ls: " .. message, vim.log.levels.ERROR)
end

local EXECUTE = "workspace/executeCommand"

local function request(buffer, method, params, on_result)
  local client = vim.lsp.get_clients({ name = "grammar_ls", bufnr = buffer })[1]
  if not client then
    return complain("the server is not attached to this buffer; see :checkhealth grammar_ls")
  end
  client:request(method, params, function(err, result)
    if err then
      return complain(err.message)
    end
    on_result(result)
  end, buffer)
end

local function execute(buffer, command, argument, on_result)
  argument.uri = vim.uri_from_bufnr(buffer)
  request(buffer, EXECUTE, { command = command, arguments = { argument } }, function(result)
    on_result(result)
    for _, warning in ipairs(result.warnings or {}) do
      vim.notify("grammar-ls: " .. warning, vim.log.levels.WARN)
    end
  end)
end

--- Run a command whose result is a text to read.
local function show(buffer, command, argument)
  execute(buffer, command, argument, function(result)
    output.show(buffer, result.text)
  end)
end

function M.trace(buffer, sample)
  show(buffer, "grammar-ls.parse", { input = sample.input, start = sample.start })
end

--- Rename the rule that an action has just made.
function M.rename(client, place)
  local range = { start = place.position, ["end"] = place.position }
  if vim.lsp.util.show_document({ uri = place.uri, range = range }, client.offset_encoding, { reuse_win = true }) then
    vim.lsp.buf.rename(nil, { name = client.name })
  end
end

--- Each takes the buffer, the rest of the command line, and whether the command has a `!`.
local subcommands = {}

function subcommands.table(buffer, method)
  show(buffer, "grammar-ls.table", { method = method ~= "" and vim.trim(method) or nil })
end

--- With no input, on an `%accept` line, take that line's. The lenses on screen may be older than the text.
function subcommands.parse(buffer, input)
  if input ~= "" then
    return M.trace(buffer, { input = input })
  end
  local line = vim.fn.line(".") - 1
  request(buffer, "textDocument/codeLens", { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, function(lenses)
    local lens = vim.iter(lenses or {}):find(function(one)
      return one.range.start.line == line and one.command.command == "grammar-ls.showTrace"
    end)
    M.trace(buffer, lens and lens.command.arguments[1] or { input = "" })
  end)
end

function subcommands.report(buffer, input)
  local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":t:r")
  -- Not a temporary file: the page should still reload after Neovim has quit.
  local path = vim.fs.joinpath(vim.fn.stdpath("cache"), "grammar-ls", (name ~= "" and name or "grammar") .. ".html")
  execute(buffer, "grammar-ls.report", { input = input ~= "" and input or nil }, function(result)
    vim.fn.mkdir(vim.fs.dirname(path), "p")
    vim.fn.writefile(vim.split(result.html, "\n"), path, "b")
    local _, failure = vim.ui.open(path)
    vim.notify((failure and "No browser was found. The report is " or "Opened ") .. path)
  end)
end

local function absolute(name)
  return vim.fn.fnamemodify(vim.fs.normalize(vim.trim(name)), ":p")
end

local function write_parser(path, source, replace)
  local exists = vim.uv.fs_lstat(path) ~= nil
  if exists and not replace then
    return complain(("%s exists; :Grammar! generate replaces it"):format(vim.fn.fnamemodify(path, ":~:.")))
  end
  local written, failure = pcall(vim.fn.writefile, vim.split(source, "\n"), path, "b")
  if not written then
    return complain(failure)
  end
  vim.cmd.checktime()
  vim.notify("Wrote " .. vim.fn.fnamemodify(path, ":~:."))
end

function subcommands.generate(buffer, words, bang)
  local argument = {}
  local name = (" " .. words):gsub("%s%-%-(%S+)", function(flag)
    -- The server names a field that it does not know.
    local field, value = flag:match("^(.-)=(.*)$")
    argument[field or flag] = value or true
    return ""
  end)
  local grammar = vim.api.nvim_buf_get_name(buffer)
  local module = vim.fn.fnamemodify(grammar, ":t:r"):gsub("[%s%p]", "_")
  local path = name:find("%S") and absolute(name) or vim.fs.joinpath(vim.fs.dirname(grammar), module .. "_parser.py")
  if vim.fn.resolve(path) == vim.fn.resolve(grammar) then
    return complain("this would overwrite the grammar; name another file")
  end
  execute(buffer, "grammar-ls.generate", argument, function(result)
    write_parser(path, result.text, bang)
  end)
end

function subcommands.compare(buffer, name)
  vim.api.nvim_echo({ { "Comparing… (:Grammar cancel stops it)" } }, false, {})
  local other = name ~= "" and vim.uri_from_fname(absolute(name)) or nil
  execute(buffer, "grammar-ls.compare", { other = other }, function(result)
    vim.api.nvim_echo({ { "" } }, false, {})
    output.show(buffer, result.text, "text")
  end)
end

--- Stop the commands that still wait for the server, whichever buffer they are for.
function subcommands.cancel()
  local cancelled = false
  for _, client in ipairs(vim.lsp.get_clients({ name = "grammar_ls" })) do
    for id, sent in pairs(client.requests) do
      if sent.method == EXECUTE and sent.type == "pending" then
        client:cancel_request(id)
        cancelled = true
      end
    end
  end
  vim.notify(cancelled and "Cancelled" or "No command is running")
end

function subcommands.sentences(buffer, words)
  local argument = {}
  for word in words:gmatch("%S+") do
    if word == "--cover" then
      argument.cover = true
    elseif word == "--random" then
      argument.seed = vim.uv.hrtime() % 1e6
    else
      argument[tonumber(word) and "count" or "start"] = tonumber(word) or word
    end
  end
  show(buffer, "grammar-ls.sentences", argument)
end

--- The result is a new, unsaved buffer beside the grammar.
function subcommands.convert(buffer, notation)
  notation = vim.trim(notation)
  if notation == "" then
    return complain("name the notation: :Grammar convert bnf, or :Grammar convert ebnf")
  end
  execute(buffer, "grammar-ls.convert", { to = notation }, function(result)
    local stem = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":r") .. "-" .. notation
    local name, copies = stem .. ".g", 1
    while vim.uv.fs_lstat(name) or vim.fn.bufexists(name) == 1 do
      copies = copies + 1
      name = ("%s-%d.g"):format(stem, copies)
    end
    vim.cmd.split({ name, magic = { file = false } })
    vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(result.text, "\r?\n", { trimempty = true }))
  end)
end

--- The page that the code of the finding at the cursor links to, or that of the next finding.
function subcommands.explain(buffer)
  local here = vim.diagnostic.get(buffer, { lnum = vim.fn.line(".") - 1 })
  local column = vim.fn.col(".") - 1
  local finding = vim.iter(here):find(function(one)
    return one.col <= column and column < one.end_col
  end) or here[1] or vim.diagnostic.get_next()
  local link = finding and vim.tbl_get(finding, "user_data", "lsp", "codeDescription", "href")
  if not link then
    return complain("there is no finding to explain")
  end
  local page = table.concat(vim.fn.readfile(vim.uri_to_fname((link:gsub("#.*", "")))), "\n") .. "\n## "
  local section = page:match("\n(## " .. vim.pesc(finding.code) .. "\n.-)\n## ")
  output.show(buffer, section or page:sub(1, -5), "markdown")
end

local NAMES = vim.fn.sort(vim.tbl_keys(subcommands))
local WORDS = {
  table = { "ll1", "lr0", "slr", "lalr", "lr1" },
  generate = { "--recover", "--style=table" },
  sentences = { "--cover", "--random" },
  convert = { "bnf", "ebnf" },
}

function M.run(arguments, bang)
  local name, rest = arguments:match("^%s*(%S*)%s*(.*)$")
  if not subcommands[name] then
    return complain(("there is no :Grammar %s; use one of %s"):format(name, table.concat(NAMES, ", ")))
  end
  subcommands[name](vim.api.nvim_get_current_buf(), rest, bang)
end

--- `line` is the command line up to the cursor.
function M.complete(lead, line)
  local name = line:sub(1, #line - #lead):match("G%a*!?%s+(%S+)")
  if name == "compare" or (name == "generate" and not vim.startswith(lead, "-")) then
    return vim.fn.getcompletion(lead, "file")
  end
  return vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, name and (WORDS[name] or {}) or NAMES)
end

return M
