---@type vim.lsp.Config
return {
  cmd = { require("grammar_ls.server").find(), "serve" },
  filetypes = { "grammar" },
  root_markers = { "grammar-ls.toml", ".git" },
  capabilities = { experimental = { commands = { "grammar-ls.showTrace" } } },
  commands = {
    ["grammar-ls.showTrace"] = function(command, context)
      require("grammar_ls.commands").trace(context.bufnr, command.arguments[1])
    end,
  },
}
