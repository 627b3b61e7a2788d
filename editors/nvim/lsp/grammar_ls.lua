---@type vim.lsp.Config
return {
  cmd = { require("grammar_ls.server").find(), "serve" },
  filetypes = { "grammar" },
  root_markers = { "grammar-ls.toml", ".git" },
  capabilities = {
    experimental = { commands = { "grammar-ls.showTrace", "grammar-ls.rename" } },
    -- Edits then name their version, which covers keys that are typed while one is on its way.
    workspace = { workspaceEdit = { documentChanges = true } },
    -- For :Grammar explain.
    textDocument = { publishDiagnostics = { codeDescriptionSupport = true } },
  },
  commands = {
    ["grammar-ls.showTrace"] = function(command, context)
      require("grammar_ls.commands").trace(context.bufnr, command.arguments[1])
    end,
    ["grammar-ls.rename"] = function(command, context)
      require("grammar_ls.commands").rename(vim.lsp.get_client_by_id(context.client_id), command.arguments[1])
    end,
  },
}
