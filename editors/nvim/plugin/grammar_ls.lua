if vim.g.loaded_grammar_ls then
  return
end
vim.g.loaded_grammar_ls = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("grammar-ls needs Neovim 0.11 or newer", vim.log.levels.WARN)
  return
end

local group = vim.api.nvim_create_augroup("grammar_ls", {})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "grammar",
  callback = function()
    require("grammar_ls.server").warn_if_missing()
  end,
})

-- Not `on_attach`, which a user's own would replace.
vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "grammar_ls" then
      require("grammar_ls.buffer").attach(client, event.buf)
    end
  end,
})

vim.api.nvim_create_user_command("Grammar", function(call)
  require("grammar_ls.commands").run(call.args, call.bang)
end, {
  nargs = "+",
  bang = true,
  complete = function(lead, line, column)
    return require("grammar_ls.commands").complete(lead, line:sub(1, column))
  end,
  desc = "Parse an input, generate a parser, compare or convert the grammar, and more",
})

vim.lsp.enable("grammar_ls")
