-- :Grammar and the trace lens. The server does the work, on the buffer's unsaved text.

local M = {}

local METHODS = { "ll1", "lr0", "slr", "lalr", "lr1" }

local function complain(message)
  vim.notify("grammar-ls: " .. message, vim.log.levels.ERROR)
end

local function execute(buffer, command, argument, on_result)
  local client = vim.lsp.get_clients({ name = "grammar_ls", bufnr = buffer })[1]
  if not client then
    return complain("the server is not attached to this buffer; see :checkhealth grammar_ls")
  end
  argument.uri = vim.uri_from_bufnr(buffer)
  client:request("workspace/executeCommand", { command = command, arguments = { argument } }, function(err, result)
    if err then
      return complain(err.message)
    end
    on_result(result)
  end, buffer)
end

local output

--- Show a result in the one scratch window. The cursor stays in the grammar, ready for the next command.
local function show(result)
  if not (output and vim.api.nvim_buf_is_valid(output)) then
    output = vim.api.nvim_create_buf(false, true)
    vim.bo[output].bufhidden = "wipe"
    vim.api.nvim_buf_set_name(output, "grammar-ls://output")
    vim.keymap.set("n", "q", "<C-w>q", { buffer = output, desc = "Close the output" })
  end
  vim.bo[output].modifiable = true
  vim.api.nvim_buf_set_lines(output, 0, -1, true, vim.split(result.text, "\n", { trimempty = true }))
  vim.bo[output].modifiable = false
  local window = vim.fn.bufwinid(output)
  if window == -1 then
    window = vim.api.nvim_open_win(output, false, { split = "below", style = "minimal" })
    vim.wo[window][0].wrap = false
  end
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
end

function M.trace(buffer, sample)
  execute(buffer, "grammar-ls.parse", { input = sample.input, start = sample.start }, show)
end

local subcommands = {}

function subcommands.table(buffer, method)
  execute(buffer, "grammar-ls.table", { method = method ~= "" and vim.trim(method) or nil }, show)
end

--- With no input, on an `%accept` line, take that line's.
function subcommands.parse(buffer, input)
  local lens = input == ""
    and vim.iter(vim.lsp.codelens.get(buffer)):find(function(found)
      found = found.lens or found -- Neovim 0.12 wraps each lens.
      return found.range.start.line == vim.fn.line(".") - 1 and found.command.command == "grammar-ls.showTrace"
    end)
  M.trace(buffer, lens and (lens.lens or lens).command.arguments[1] or { input = input })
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

function M.run(arguments)
  local name, rest = arguments:match("^%s*(%S*)%s*(.*)$")
  if not subcommands[name] then
    return complain(("there is no :Grammar %s; use table, parse or report"):format(name))
  end
  subcommands[name](vim.api.nvim_get_current_buf(), rest)
end

--- `line` is the command line up to the cursor.
function M.complete(lead, line)
  local before = vim.trim(line:sub(1, #line - #lead):match("G%a*(.*)") or "")
  local choices = before == "" and { "table", "parse", "report" } or before == "table" and METHODS or {}
  return vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, choices)
end

return M
