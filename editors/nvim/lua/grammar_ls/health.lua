local M = {}

local health = vim.health

local function check_server()
  local problem, cure = require("grammar_ls.server").problem()
  if problem then
    return health.error(problem, cure)
  end
  local cmd = vim.lsp.config.grammar_ls.cmd
  if type(cmd) ~= "table" then
    return health.info("The server is started by a function of your own")
  end
  -- Whatever stands before `serve` is the program, such as `python -m grammar_ls`.
  local program = vim.list_slice(cmd, 1, vim.fn.index(cmd, "serve") > 0 and vim.fn.index(cmd, "serve") or 1)
  local result = vim.system(vim.list_extend(program, { "--version" }), { text = true }):wait(30000)
  if result.code == 0 then
    health.ok(("%s (%s)"):format(vim.trim(result.stdout), cmd[1]))
  else
    health.error(("`%s` failed: %s"):format(table.concat(program, " "), result.stderr), "Install grammar-ls again.")
  end
end

function M.check()
  health.start("grammar-ls")
  if vim.fn.has("nvim-0.11") == 0 then
    return health.error("Neovim 0.11 or newer is needed")
  end
  check_server()

  local filetype = vim.filetype.match({ filename = "a.g" })
  if filetype == "grammar" then
    health.ok("*.g files have the filetype `grammar`")
  else
    health.warn(("*.g files have the filetype `%s`"):format(filetype), "Load this plugin at startup, not lazily.")
  end

  local clients = vim.lsp.get_clients({ name = "grammar_ls" })
  for _, client in ipairs(clients) do
    health.ok(("The server is attached to %d buffer(s)"):format(vim.tbl_count(client.attached_buffers)))
  end
  if #clients == 0 then
    health.info("The server starts when a grammar is opened. Its log is " .. vim.lsp.log.get_filename())
  end
end

return M
