if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

-- Some tools' notations have only `#` and others only `//`, so follow the file.
local uses_hash = vim.fn.search([[\v^(#\s|parser \w+:)]], "cnw") > 0
vim.bo.commentstring = uses_hash and "# %s" or "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://,b:#"
vim.opt_local.formatoptions:remove("t")
vim.opt_local.formatoptions:append("cql")

vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions<"
