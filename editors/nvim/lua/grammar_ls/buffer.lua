-- Turning on, in a grammar's buffer, what Neovim leaves off: code lenses and inlay hints.

local M = {}

-- `vim.lsp.codelens.refresh` drops a call while another is under way, which can leave an old verdict standing.
local function refresh_lenses(client, buffer)
  if not (client:supports_method("textDocument/codeLens") and vim.lsp.buf_is_attached(buffer, client.id)) then
    return
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local tick = vim.b[buffer].changedtick
  client:request("textDocument/codeLens", params, function(err, lenses, context)
    -- After a later edit, the lines are wrong and newer diagnostics are on their way.
    if vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick then
      vim.lsp.codelens.on_codelens(err, lenses, context)
    end
  end, buffer)
end

function M.attach(client, buffer)
  -- The server sends hints only if its setting `hints` is on.
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  if vim.lsp.codelens.enable then
    -- Neovim 0.12 keeps lenses fresh by itself.
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_create_autocmd({ "DiagnosticChanged", "BufWritePost", "InsertLeave" }, {
    group = vim.api.nvim_create_augroup("grammar_ls.lenses." .. buffer, {}),
    buffer = buffer,
    callback = function()
      refresh_lenses(client, buffer)
    end,
  })
  refresh_lenses(client, buffer)
end

return M
