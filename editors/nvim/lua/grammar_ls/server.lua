-- Finding the server.

local M = {}

--- The clone that this plugin is a part of, through any link to the plugin's folder.
local function clone()
  local file = debug.getinfo(1, "S").source:sub(2)
  return vim.fn.fnamemodify(vim.uv.fs_realpath(file) or file, ":h:h:h:h:h")
end

--- The program on PATH, or else the one in the clone's own virtual environment.
function M.find()
  for _, program in ipairs({ "grammar-ls", clone() .. "/.venv/bin/grammar-ls", clone() .. "/.venv/Scripts/grammar-ls" }) do
    if vim.fn.executable(program) == 1 then
      return vim.fn.exepath(program)
    end
  end
  return "grammar-ls"
end

--- What is wrong with the configured command, and the cure. Nil if it can be run.
function M.problem()
  local cmd = vim.lsp.config.grammar_ls.cmd
  if type(cmd) == "table" and vim.fn.executable(cmd[1]) == 0 then
    return ("`%s` was not found."):format(cmd[1]),
      ("Install it with `pipx install %s`, then restart Neovim."):format(vim.fn.fnamemodify(clone(), ":~"))
  end
end

--- Neovim itself only writes a line to its log.
function M.warn_if_missing()
  local problem, cure = M.problem()
  if problem then
    vim.notify_once(problem .. " " .. cure, vim.log.levels.WARN)
  end
end

return M
