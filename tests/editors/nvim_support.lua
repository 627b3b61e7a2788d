-- What the scenarios of test_nvim.py can call. Each step waits for its outcome, never for a fixed time.

local patience = 1000 * tonumber(vim.env.PATIENCE or 90)

messages = {}
vim.notify = function(message)
  table.insert(messages, message)
end

vim.lsp.handlers["window/showMessage"] = function(_, params)
  vim.notify(params.message)
end

function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)))
end

local function wait(get, holds, wanted)
  local value
  local held = vim.wait(patience, function()
    value = get()
    return holds(value)
  end, 10)
  assert(held, ("waited for %s, last saw %s; %s"):format(vim.inspect(wanted), vim.inspect(value), vim.inspect(messages)))
end

function becomes(get, expected)
  wait(get, function(value)
    return vim.deep_equal(value, expected)
  end, expected)
end

function shows(get, part)
  wait(get, function(value)
    return value:find(part, 1, true) ~= nil
  end, part)
end

function attached()
  return #vim.lsp.get_clients({ name = "grammar_ls", bufnr = 0 }) == 1
end

function open(name, content)
  vim.fn.writefile(vim.split(content, "\n"), name)
  vim.cmd.edit(name)
  becomes(attached, true)
end

--- Put the cursor on the first place that has this text.
function go(part)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search("\\V" .. part, "c") > 0, part)
end

local function joined(items, part)
  return table.concat(vim.tbl_map(part, items), "\n")
end

function codes()
  return joined(vim.diagnostic.get(0), function(diagnostic)
    return diagnostic.code
  end)
end

function diagnostics()
  return joined(vim.diagnostic.get(0), function(diagnostic)
    return diagnostic.message
  end)
end

function notified()
  return table.concat(messages, "\n")
end

--- The text that is drawn beside the lines: lenses and hints.
function virtual_text()
  return joined(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true, type = "virt_text" }), function(mark)
    return joined(mark[4].virt_text, function(chunk)
      return chunk[1]
    end)
  end)
end

--- The text of the other windows: a hover, or the output of a command.
function other_windows()
  return joined(vim.api.nvim_list_wins(), function(window)
    return window == vim.api.nvim_get_current_win() and "" or text(vim.api.nvim_win_get_buf(window))
  end)
end

--- Open the menu of code actions. The result is a function that chooses the first whose title begins so.
function offer(title)
  local offered, chosen
  vim.ui.select = function(items, _, choose)
    offered = joined(items, function(item)
      return item.action.title
    end)
    chosen = function()
      choose(vim.iter(items):find(function(item)
        return vim.startswith(item.action.title, title)
      end))
    end
  end
  vim.lsp.buf.code_action()
  shows(function()
    return offered or ""
  end, title)
  return chosen
end

function apply(title)
  local before = text()
  offer(title)()
  becomes(function()
    return text() ~= before
  end, true)
end

local ui = { select = vim.ui.select, input = vim.ui.input, open = vim.ui.open }

--- Wait until the server has answered all that was sent to it, and the answers are handled.
local function settle()
  for _, client in ipairs(vim.lsp.get_clients()) do
    client:request_sync("no/such", {}, patience)
    becomes(function()
      return vim.tbl_count(client.requests)
    end, 0)
  end
end

--- Run the `scenario.lua` of a folder. Of what it did, only a running server is left for the next.
local function play(folder)
  vim.fn.chdir(folder)
  dofile("scenario.lua")
  settle()
  equal(vim.v.errmsg, "")
  vim.cmd("silent tabonly! | silent only! | silent %bwipeout!")
  settle()
  messages, vim.v.errmsg = {}, ""
  for name, original in pairs(ui) do
    vim.ui[name] = original
  end
end

for folder in io.stdin:lines() do
  local passed, failure = xpcall(play, debug.traceback, folder)
  io.stdout:write(passed and "passed\n" or failure)
  io.stdout:flush()
  if not passed then
    vim.cmd.cquit()
  end
end
vim.cmd("qall!")
