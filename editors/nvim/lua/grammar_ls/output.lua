-- The one scratch window that shows results. The cursor stays in the grammar, ready for the next command.

local M = {}

local output

function M.close()
  vim.api.nvim_buf_delete(output, { force = true })
end

--- `q` closes the window from the grammar too. There it gets its own meaning back once the window has gone.
local function map_quit(buffer)
  local taken = vim.api.nvim_buf_call(buffer, function()
    return vim.fn.maparg("q", "n", false, true).buffer == 1
  end)
  if taken then
    return
  end
  vim.keymap.set("n", "q", function()
    if vim.fn.reg_recording() ~= "" or vim.fn.bufwinid(output) == -1 then
      return "q"
    end
    return "<Cmd>lua require('grammar_ls.output').close()<CR>"
  end, { buffer = buffer, expr = true, nowait = true, desc = "Close the output of :Grammar" })
  vim.api.nvim_create_autocmd("BufWipeout", {
    buffer = output,
    callback = function()
      pcall(vim.keymap.del, "n", "q", { buffer = buffer })
    end,
  })
end

--- Show `text`, which is about the grammar in `buffer`. Prose has a `filetype`, and is wrapped.
function M.show(buffer, text, filetype)
  if not (output and vim.api.nvim_buf_is_valid(output)) then
    output = vim.api.nvim_create_buf(false, true)
    vim.bo[output].bufhidden = "wipe"
    vim.api.nvim_buf_set_name(output, "grammar-ls://output")
    map_quit(output)
  end
  if vim.api.nvim_buf_is_loaded(buffer) then
    map_quit(buffer)
  end
  vim.bo[output].modifiable = true
  vim.api.nvim_buf_set_lines(output, 0, -1, true, vim.split(text, "\n", { trimempty = true }))
  vim.bo[output].modifiable = false
  vim.bo[output].syntax = filetype or ""
  local window = vim.fn.bufwinid(output)
  if window == -1 then
    window = vim.api.nvim_open_win(output, false, { split = "below", style = "minimal" })
  end
  vim.wo[window][0].wrap = filetype ~= nil
  vim.wo[window][0].linebreak = true
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
end

return M
